"""What unattended runs note beside the warehouse, where it outlives a reboot and needs no Prefect."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from ...sql.room import FULL
from ...tasks.load.paths import WarehousePaths
from ..runtime.clock import utc_now
from ..runtime.stopping import is_stop

CUT_OFF = "The run was cut off before it ended, as by a reboot or a kill."


class Logbook:
    """A run notes its start, and holds a lock that the system frees. A note with no lock is a run that was lost."""

    def __init__(self, db: Path) -> None:
        folder = WarehousePaths(db).pending
        self._running, self._succeeded = folder / "schedule.running", folder / "schedule.succeeded"
        self._lock, self._serving = FileLock(folder / "schedule.lock"), FileLock(folder / "serve.lock")

    @contextmanager
    def in_charge(self, if_taken: Callable[[], None]) -> Iterator[None]:
        """A second `serve` waits for the first to end, whose run it would otherwise take for dead."""
        with ExitStack() as stack:
            try:
                stack.enter_context(_held(self._serving, seconds=0))
            except Timeout:
                if_taken()
                stack.enter_context(_held(self._serving))
            yield

    @contextmanager
    def turn(self, started_utc: datetime) -> Iterator[datetime | None]:
        """Wait for any other unattended run, and note this one. Gives the start of the one before, if it was lost."""
        with _held(self._lock):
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
            with suppress(Timeout, OSError), _unless_held(self._lock):
                return _read(self._running)
        return None

    def note_lost_run(self, started_utc: datetime) -> None:
        """For one that did not live to note its own start."""
        if not self._running.exists():
            _write(self._running, started_utc)

    def clear_lost_run(self) -> None:
        if self.lost_run():
            self._running.unlink(missing_ok=True)


@contextmanager
def _held(lock: FileLock, seconds: float = -1) -> Iterator[None]:
    """A disk too full for the lock's file must not cost the plan."""
    with ExitStack() as stack:
        try:
            Path(lock.lock_file).parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(lock.acquire(seconds))
        except OSError as error:
            if error.errno not in FULL:
                raise
        yield


@contextmanager
def _unless_held(lock: FileLock) -> Iterator[None]:
    """Raises if it is held. Except on Windows it needs no right to write, which monitoring seldom has."""
    with ExitStack() as stack:
        if sys.platform == "win32":
            stack.enter_context(lock.acquire(timeout=0))
        else:
            import fcntl

            with suppress(FileNotFoundError):
                fcntl.flock(stack.enter_context(Path(lock.lock_file).open("rb")), fcntl.LOCK_SH | fcntl.LOCK_NB)
        yield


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
