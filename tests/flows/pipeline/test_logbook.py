import errno
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from filelock import FileLock
from wireplan.flows.pipeline.logbook import Logbook
from wireplan.flows.runtime.clock import utc_now


def test_a_second_schedule_stands_by_until_the_first_ends(tmp_path):
    db, stands_by = tmp_path / "wireplan.duckdb", threading.Event()

    def second():
        with Logbook(db).in_charge(stands_by.set):
            return "in charge"

    with ThreadPoolExecutor(1) as pool:
        with Logbook(db).in_charge(if_taken=None):
            waiting = pool.submit(second)
            assert stands_by.wait(60)
            assert not waiting.done()
        assert waiting.result() == "in charge"


def test_a_disk_too_full_for_its_notes_stops_no_run(tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "mkdir", full)
    with Logbook(tmp_path / "wireplan.duckdb").turn(utc_now()) as lost:
        assert lost is None


@pytest.mark.skipif(sys.platform == "win32", reason="needs flock")
def test_a_lost_run_is_told_from_a_live_one_without_the_right_to_write(tmp_path):
    def refuse(*_, **__):
        raise PermissionError

    def seen():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(FileLock, "acquire", refuse)
            return Logbook(db).lost_run()

    db, started = tmp_path / "wireplan.duckdb", utc_now()
    with Logbook(db).turn(started):
        assert seen() is None
    Logbook(db).note_lost_run(started)
    assert seen() == started
