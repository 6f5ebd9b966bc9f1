"""What unattended runs note beside the warehouse, where it outlives a reboot and needs no Prefect."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from ...tasks.load.paths import WarehousePaths
from ..runtime.clock import utc_now
from ..runtime.stopping import is_stop

CUT_OFF = "The run was cut off before it ended, as by a reboot or a kill."


class Logbook:
    """A run notes its start, and holds a lock that the system frees. A note with no lock is a run that was lost."""

    def __init__(self, db: Path) -> None:
        folder = WarehousePaths(db).pending
        self._running, self._succeeded = folder / "schedule.running", folder / "schedule.succeeded"
        self._lock = FileLock(folder / "schedule.lock")

    @contextmanager
    def turn(self, started_utc: datetime) -> Iterator[datetime | None]:
        """Wait for any other unattended run, and note this one. Gives the start of the one before, if it was lost."""
        self._running.parent.mkdir(parents=True, exist_ok=True)
        with self._lock:
            lost = _read(self._running)
            _write(self._running, started_utc)
            try:
                yield lost
            except BaseException as error:
                if not is_stop(error):
                    self._running.unlink(missing_ok=True)
                raise
            _write(self._succeeded, utc_now())
            self._running.unlink(missing_ok=True)

    def last_success(self) -> datetime | None:
        """A run that finds its snapshot planned already succeeds too, and leaves no other trace."""
        return _read(self._succeeded)

    def lost_run(self) -> datetime | None:
        """When it started, if there is one that no later run has made up."""
        if self._running.exists():
            with suppress(Timeout, OSError), self._lock.acquire(timeout=0):
                return _read(self._running)
        return None

    def note_lost_run(self, started_utc: datetime) -> None:
        """For one that did not live to note its own start."""
        if not self._running.exists():
            _write(self._running, started_utc)

    def clear_lost_run(self) -> None:
        if self.lost_run():
            self._running.unlink(missing_ok=True)


def _write(note: Path, moment: datetime) -> None:
    with suppress(OSError):  # A full disk is for the run to report.
        note.parent.mkdir(parents=True, exist_ok=True)
        note.write_text(moment.isoformat())


def _read(note: Path) -> datetime | None:
    try:
        return datetime.fromisoformat(note.read_text())
    except ValueError:  # A power cut can leave the file, but not its text.
        return datetime.fromtimestamp(note.stat().st_mtime, UTC).replace(tzinfo=None)
    except OSError:
        return None
