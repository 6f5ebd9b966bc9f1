"""wireplan as a real process, with the Prefect servers that it starts itself."""

import os
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import httpx
import pytest
from support.processes import PATIENCE_SECONDS, WIREPLAN, eventually, started
from support.warehouse import query, two_orders

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and a pseudo-terminal")


@pytest.mark.parametrize("tracking", ["--untracked", None], ids=["untracked", "temporary server"])
def test_ctrl_c_on_a_terminal_finishes_with_the_best_plan_so_far(tmp_path, process_environment, tracking):
    two_orders().write(tmp_path / "46")
    screen, terminal = os.openpty()
    command = [*WIREPLAN, "run", "46", "--seconds", 100, "--workers", 1, "--as-of", "2026-11-09 06:00"]
    options = {"cwd": tmp_path, "env": process_environment, "stdout": subprocess.PIPE, "stderr": terminal}
    with started(command + ([tracking] if tracking else []), **options) as process, os.fdopen(screen, "rb", 0) as shown:
        os.close(terminal)
        seen = b""
        while b"best cost" not in seen:
            seen += shown.read(4096)
        os.killpg(process.pid, signal.SIGINT)
        summary, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 0
    assert "The search was interrupted" in summary
    assert query(tmp_path / "wireplan.duckdb", "select status from latest.run") == [("interrupted",)]
    if not tracking:
        with closing(sqlite3.connect(Path(process_environment["PREFECT_HOME"], "prefect.db"))) as prefect:
            of_this_run = "from task_run where flow_run_id = (select id from flow_run where name = '46')"
            records = prefect.execute(f"select name, state_type {of_this_run} order by start_time").fetchall()
        assert {state for _, state in records} == {"COMPLETED"}
        assert {"Extract the snapshot", "Load the warehouse", "Write the plan's files"} <= dict(records).keys()


def test_serve_schedules_the_week_runs_it_and_takes_its_server_along_when_killed(
    tmp_path, process_environment, free_port
):
    two_orders().write(tmp_path / "inbox" / "week 47")
    (tmp_path / "plant.toml").write_text(
        f'timezone = "Europe/Istanbul"\n[schedule]\nui_port = {free_port}\nsettle_seconds = 0\nmax_age_hours = 1e6'
    )
    command = [*WIREPLAN, "serve", "--config", "plant.toml", "--iterations", 100]
    environment = process_environment | {"PREFECT_RUNNER_POLL_FREQUENCY": "1"}
    address = f"http://127.0.0.1:{free_port}"
    with (
        started(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE) as serve,
        httpx.Client(base_url=f"{address}/api", timeout=PATIENCE_SECONDS) as api,
    ):
        assert address in serve.stdout.readline() + serve.stdout.readline()
        [weekly] = eventually(lambda: api.post("/deployments/filter").json())
        schedule = weekly["schedules"][0]["schedule"]
        assert (schedule["cron"], schedule["timezone"]) == ("0 6 * * 1", "Europe/Istanbul")
        assert weekly["global_concurrency_limit"]["limit"] == 1

        run = api.post(f"/deployments/{weekly['id']}/create_flow_run", json={}).json()
        eventually(lambda: api.get(f"/flow_runs/{run['id']}").json()["end_time"])
        run = api.get(f"/flow_runs/{run['id']}").json()
        assert (run["name"], run["state_name"]) == ("week 47", "Completed")
        assert query(tmp_path / "wireplan.duckdb", "select settings ->> 'iterations' from latest.run") == [("100",)]
    assert eventually(lambda: is_closed(free_port))


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0
