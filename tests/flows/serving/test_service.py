"""`wireplan serve` as a real process. A run that waits for its export stands for one that takes long."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta

import psutil
import pytest
from prefect.client.base import PrefectHttpxSyncClient
from prefect.settings import temporary_settings
from support.processes import PATIENCE_SECONDS, WIREPLAN, eventually, started
from support.receivers import webhook_receiver
from support.warehouse import query, two_orders
from wireplan.flows.runtime.clock import utc_now
from wireplan.flows.runtime.memory import remember

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

SETTINGS = """timezone = "Europe/Istanbul"
[notify]
block = "webhook/planning"
on_success = true
[schedule]
ui_port = {port}
settle_seconds = 0
max_age_hours = 1e6
"""


class Site:
    """A plant's folder, and the receiver of its notifications."""

    def __init__(self, folder, environment, port, receiver):
        self.folder, self.environment, self.receiver = folder, environment, receiver
        self.block = {"url": f"http://127.0.0.1:{receiver.port}"}
        (folder / "plant.toml").write_text(SETTINGS.format(port=port))

    @contextmanager
    def serving(self, **variables):
        command = [*WIREPLAN, "serve", "--config", "plant.toml", "--solver", "due_date"]
        environment = self.environment | {"PREFECT_RUNNER_POLL_FREQUENCY": "1"} | variables
        with started(command, cwd=self.folder, env=environment, stdout=subprocess.PIPE) as serve:
            assert serve.stdout.readline().startswith("Planning from")
            yield serve

    def wait_for_a_run(self):
        eventually((self.folder / "wireplan.duckdb.pending/schedule.running").exists)

    def hears(self, event):
        return eventually(lambda: [each["body"] for each in self.receiver.received if event in each["subject"]])[0]

    def runs(self):
        return query(self.folder / "wireplan.duckdb", "select kind, error from results.runs order by finished_utc")


@pytest.fixture
def site(tmp_path, process_environment, free_port):
    with webhook_receiver() as receiver:
        yield Site(tmp_path, process_environment, free_port, receiver)


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


def test_the_schedule_gets_over_a_cancellation_a_kill_and_the_death_of_its_server(site, free_port):
    def trigger():
        run_id = api.post(f"/deployments/{weekly['id']}/create_flow_run", json={}).json()["id"]
        site.wait_for_a_run()
        return run_id

    def state_of(run_id):
        return api.get(f"/flow_runs/{run_id}").json()["state_name"]

    # Unlike a plain client, it asks again when the server says that its database is busy.
    with PrefectHttpxSyncClient(base_url=f"http://127.0.0.1:{free_port}/api", timeout=PATIENCE_SECONDS) as api:
        with site.serving():
            [weekly] = api.post("/deployments/filter").json()
            schedule = weekly["schedules"][0]["schedule"]
            assert (schedule["cron"], schedule["timezone"]) == ("0 6 * * 1", "Europe/Istanbul")
            assert weekly["global_concurrency_limit"]["limit"] == 1
            kind = api.get("/block_types/slug/webhook").json()["id"]
            [schema] = api.post(
                "/block_schemas/filter", json={"block_schemas": {"block_type_id": {"any_": [kind]}}}
            ).json()
            block = {"name": "planning", "data": site.block, "block_type_id": kind, "block_schema_id": schema["id"]}
            api.post("/block_documents/", json=block)

            cancelled = trigger()
            api.post(f"/flow_runs/{cancelled}/set_state", json={"state": {"type": "CANCELLING"}})
            site.hears("was cancelled")
            assert state_of(cancelled) == "Cancelled"
            killed = trigger()
        eventually(lambda: is_closed(free_port))

        two_orders().write(site.folder / "inbox" / "week 47")
        with site.serving() as serve:
            assert "being made up" in site.hears("crashed")
            assert "planned 2 of 2 orders" in site.hears("week 47 is planned")
            assert state_of(killed) == "Crashed"
            assert [kind for kind, _ in site.runs()] == ["failed", "failed", "plan"]
            eventually(lambda: api.post("/flow_runs/count", json=completed("week 47")).json())

            server = min(psutil.Process(serve.pid).children(), key=psutil.Process.create_time)
            server.kill()
            site.hears("has lost Prefect")
            site.hears("has Prefect again")
            serve.terminate()
            assert serve.wait(PATIENCE_SECONDS) == 0
        assert is_closed(free_port)


def completed(name):
    return {"flow_runs": {"name": {"any_": [name]}, "state": {"type": {"any_": ["COMPLETED"]}}}}


def test_without_prefect_a_due_run_is_made_and_one_that_sigterm_ends_is_recorded_and_made_up(site, free_port):
    with temporary_settings({"home": site.environment["PREFECT_HOME"]}):
        remember("block webhook/planning", site.block)
    (pending := site.folder / "wireplan.duckdb.pending").mkdir()
    (pending / "schedule.succeeded").write_text((utc_now() - timedelta(days=8)).isoformat())
    down = f"http://127.0.0.1:{free_port}/api"

    with site.serving(PREFECT_API_URL=down) as serve:
        assert f"{down} does not answer" in site.hears("has lost Prefect")
        site.wait_for_a_run()
        os.killpg(serve.pid, signal.SIGTERM)
        assert serve.wait(PATIENCE_SECONDS) == 0
    assert "SIGTERM" in site.hears("was stopped")
    [(kind, error)] = site.runs()
    assert (kind, "SIGTERM" in error) == ("failed", True)

    (pending / "schedule.succeeded").unlink()
    two_orders().write(site.folder / "inbox" / "week 47")
    with site.serving(PREFECT_API_URL=down):
        site.hears("week 47 is planned")
    assert [kind for kind, _ in site.runs()] == ["failed", "plan"]
