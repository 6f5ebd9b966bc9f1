"""A real Dask scheduler on loopback, with two worker processes."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from contextvars import copy_context

import pytest
from prefect.client.schemas.filters import FlowRunFilter
from support.processes import eventually, started
from support.warehouse import query, two_orders
from wireplan.flows.run import plan_snapshot
from wireplan.flows.runtime import cluster
from wireplan.schemas.errors import WireplanError

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX process groups")
THIS_RUN = FlowRunFilter(name={"any_": ["week on dask"]})


@pytest.fixture
def scheduler():
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as empty:
        yield empty


def plan_on(address, tmp_path, **settings):
    plant = two_orders(dask_address=address, db=tmp_path / "w.duckdb", out=tmp_path / "out", **settings)
    return plan_snapshot(plant.settings, str(plant.write(tmp_path / "week on dask")))


def test_searches_outlive_a_killed_worker_and_only_the_flow_writes(
    scheduler, tmp_path, process_environment, prefect_api
):
    address, homes = scheduler.scheduler_address, [tmp_path / "one", tmp_path / "other"]
    worker = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1", "--nthreads", 1]
    with ExitStack() as stack:
        workers = {}
        for home in homes:
            home.mkdir()
            command = [*worker, "--no-nanny", "--no-dashboard", "--name", home.name]
            workers[home.name] = stack.enter_context(
                started(command, cwd=home, env=process_environment, stderr=subprocess.DEVNULL)
            )
        eventually(lambda: len(scheduler.scheduler.workers) == 2)

        def searching():
            return [
                task for task in prefect_api.read_task_runs() if "seed" in task.name and task.state_type == "RUNNING"
            ]

        pool = stack.enter_context(ThreadPoolExecutor(1))
        settings = {"searches": 2, "iterations": None, "seconds": 2, "untracked": False}
        run = pool.submit(copy_context().run, plan_on, address, tmp_path, **settings)
        eventually(lambda: run.result() if run.done() else searching())
        busy = next(state.name for state in scheduler.scheduler.workers.values() if state.processing)
        workers[busy].kill()
        assert run.result().verdict.cost == 36

        assert len(scheduler.scheduler.workers) == 1
        tasks = {task.id: task for task in prefect_api.read_task_runs(flow_run_filter=THIS_RUN)}
        [best] = [task for task in tasks.values() if task.name == "Keep the best search"]
        found = [tasks[search.id] for search in best.task_inputs["inputs"]]
        assert {search.name: (search.state.name, len(search.task_inputs["inputs"])) for search in found} == {
            "Search with seed 0": ("Completed", 2),
            "Search with seed 1": ("Completed", 2),
        }
        assert plan_on(address, tmp_path, searches=3).tables["results.runs"]["iterations"].item() == 3 * 200
    assert query(tmp_path / "w.duckdb", "select count(*) from results.runs where kind = 'plan'") == [(2,)]
    assert [file for home in homes for file in home.iterdir()] == []


def test_a_scheduler_that_is_absent_or_has_no_worker_is_named(scheduler, tmp_path, free_port, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with pytest.raises(WireplanError, match="Cannot reach a Dask scheduler"):
        plan_on(f"tcp://127.0.0.1:{free_port}", tmp_path)
    monkeypatch.undo()
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.2)
    with pytest.raises(WireplanError, match="has no worker"):
        plan_on(scheduler.scheduler_address, tmp_path)
