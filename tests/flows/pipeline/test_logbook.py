import errno
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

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
