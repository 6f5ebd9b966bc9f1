"""wireplan as a real process, with the Prefect servers that it starts itself."""

import os
import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest
from support.processes import PATIENCE_SECONDS, WIREPLAN, eventually, started
from support.warehouse import query, two_orders

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and a pseudo-terminal")


@pytest.mark.parametrize("tracking", ["--untracked", None], ids=["untracked", "temporary server"])
def test_ctrl_c_on_a_terminal_finishes_with_the_best_plan_so_far(tmp_path, process_environment, tracking):
    two_orders().write(tmp_path / "46")
    command = [*WIREPLAN, "run", "46", "--seconds", 100, "--workers", 1, "--as-of", "2026-11-09 06:00"]
    options = {"cwd": tmp_path, "env": process_environment, "stdout": subprocess.PIPE}
    with searching(command + ([tracking] if tracking else []), **options) as process:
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


def test_sigterm_in_the_search_ends_the_run_with_a_record(tmp_path, process_environment):
    two_orders().write(tmp_path / "46")
    command = [*WIREPLAN, "run", "46", "--seconds", 1000, "--workers", 1, "--untracked"]
    with searching(command, cwd=tmp_path, env=process_environment) as run:
        run.terminate()
        assert run.wait(PATIENCE_SECONDS) == 143
    record = "select kind, error like '%SIGTERM%', (select count(*) from raw.orders) from results.runs"
    assert query(tmp_path / "wireplan.duckdb", record) == [("failed", True, 2)]


@contextmanager
def searching(command, **options):
    """The process, once its terminal shows the search. The terminal is read on, since a full one blocks its writer."""
    (screen, terminal), shown = os.openpty(), bytearray()

    def show():
        with os.fdopen(screen, "rb", 0) as output, suppress(OSError):
            while text := output.read(4096):
                shown.extend(text)

    with started(command, stderr=terminal, **options) as process:
        os.close(terminal)
        threading.Thread(target=show, daemon=True).start()
        eventually(lambda: b"best cost" in shown)
        yield process
