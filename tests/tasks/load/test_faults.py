"""Real processes that race, are killed and run out of disk."""

import pickle
import signal
import subprocess
import sys

import pytest
from support.warehouse import analyst, id_of, new_run, published, query, two_orders
from wireplan.tasks.load import load
from wireplan.tasks.load.paths import WarehousePaths

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

LOADER = """
import os, pathlib, pickle, resource, sys
from wireplan.tasks.load import load

def die_at(owner, name, after):
    original = getattr(owner, name)
    def dying(*arguments):
        if after:
            original(*arguments)
        os.kill(os.getpid(), 9)
    setattr(owner, name, dying)

{fault}
run = pickle.load(sys.stdin.buffer)
try:
    print(load(run, pathlib.Path(sys.argv[1])))
except OSError as error:
    print(error)
"""
SHORT_OF_ROOM = """
import resource, sys
from wireplan.flows import api
from wireplan.tasks.report import page

page.write_page = lambda tables, path: path.write_text(str(len(dict(tables))))  # The real one is as large as a run.
settings = api.Settings(solver="due_date", workers=1, untracked=True)
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
try:
    api.plan(sys.argv[1], settings)
except api.WireplanError as error:
    print(error)
"""


def loader(db, fault=""):
    command = [sys.executable, "-c", LOADER.format(fault=fault), str(db)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def assert_whole_and_tidy(db, runs):
    assert query(db, "select count(*) from results.operations group by run_id") == [(4,)] * runs
    assert len(published(db)) == runs
    assert {path.name for path in WarehousePaths(db).pending.rglob("*")} <= {"runs", "keep.lock", "publish.lock"}


def test_two_runs_that_start_together_both_land(tmp_path):
    db = tmp_path / "new.duckdb"
    with loader(db) as one, loader(db) as other:
        for process in (one, other):
            process.stdin.write(pickle.dumps(new_run()))
            process.stdin.close()
        assert [process.stdout.read() for process in (one, other)] == [b"None\n"] * 2
    assert_whole_and_tidy(db, runs=2)


@pytest.mark.parametrize(
    ("moment", "runs_at_once", "runs_in_the_end"),
    [
        pytest.param("die_at(pathlib.Path, 'rename', after=False)", 1, 2, id="while it is being kept"),
        pytest.param("die_at(pathlib.Path, 'replace', after=False)", 1, 3, id="before the swap"),
        pytest.param("die_at(pathlib.Path, 'replace', after=True)", 2, 3, id="after the swap"),
    ],
)
def test_a_kill_leaves_whole_runs_and_the_next_run_clears_up(db, moment, runs_at_once, runs_in_the_end):
    with analyst(db, read_only=False) as writer:
        writer.ask("create table notes as select 'only in the log' as note")
        writer.crash()
    with loader(db, moment) as process:
        process.communicate(pickle.dumps(new_run()))
    assert process.returncode == -signal.SIGKILL
    assert query(db, "select count(*) from results.operations group by run_id") == [(4,)] * runs_at_once
    assert load(new_run(), db) is None
    assert_whole_and_tidy(db, runs_in_the_end)
    assert query(db, "from notes") == [("only in the log",)]


@pytest.mark.parametrize(
    ("room_bytes", "is_kept"), [(100, False), (2_000_000, True)], ids=["for nothing", "for the run"]
)
def test_too_little_room_harms_no_earlier_run(db, room_bytes, is_kept):
    before, run = db.read_bytes(), new_run()
    with loader(db, f"resource.setrlimit(resource.RLIMIT_FSIZE, ({room_bytes}, {room_bytes}))") as process:
        said = process.communicate(pickle.dumps(run))[0].decode()
    assert "File too large" in said
    assert db.read_bytes() == before
    assert load(new_run(), db) is None
    assert (id_of(run) in published(db)) == is_kept
    assert_whole_and_tidy(db, runs=2 + is_kept)


def test_a_run_that_the_warehouses_disk_cannot_take_writes_its_files_aside(tmp_path):
    snapshot = two_orders().write(tmp_path / "week")
    done = subprocess.run([sys.executable, "-c", SHORT_OF_ROOM, snapshot], cwd=tmp_path, capture_output=True, text=True)
    assert "could not be stored" in done.stdout, done.stderr
    assert len((tmp_path / "out/unstored/plan.csv").read_text().splitlines()) == 5
    assert not (tmp_path / "out/plan.csv").exists()
