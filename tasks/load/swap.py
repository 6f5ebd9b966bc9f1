"""Changes the warehouse by editing a copy and swapping it in."""

import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...schemas.errors import WireplanError
from .connect import connect
from .place import Place, log_of, sync_folder

_COPY_BYTES = 8 << 20


@contextmanager
def draft_of(place: Place) -> Iterator[Path]:
    """A copy of the warehouse, which replaces it if the block ends well. Hold the `publish` lock, and close the copy.

    A read-only connection stays open meanwhile. It lets readers in, and keeps writers out, whose work would be lost.
    """
    clear_up(place)
    place.draft.mkdir()
    draft = place.draft / "warehouse.duckdb"
    try:
        with ExitStack() as holding:
            if place.has_file():
                holding.enter_context(connect(place.file, read_only=True))
                # Closing any descriptor of a file drops the process's POSIX locks on it, so this one stays open too.
                source = holding.enter_context(place.file.open("rb"))
                with draft.open("wb") as copy:
                    shutil.copyfileobj(source, copy, _COPY_BYTES)
                if log_of(place.file).exists():
                    shutil.copyfile(log_of(place.file), log_of(draft))
            copied = _identity(place.file)
            yield draft
            _finish(draft, place.file)
            if os.name == "nt":
                holding.close()  # Windows replaces no file that is open.
            _swap(place, draft, copied)
    finally:
        clear_up(place)


def clear_up(place: Place) -> None:
    """Remove an unfinished draft, and put back a log that was set aside for a swap that never came."""
    aside = place.draft / f"{_identity(place.file)}.wal"
    if aside.exists() and not log_of(place.file).exists():
        aside.rename(log_of(place.file))
    shutil.rmtree(place.draft, ignore_errors=True)


def _finish(draft: Path, live: Path) -> None:
    if log_of(draft).exists():
        raise WireplanError(f"DuckDB could not finish writing the copy of {live}. Check the disk for free space.")
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if live.exists():
        before = live.stat()
        for owner in (before.st_uid, -1):  # Only root may give a file away, but a member may keep its group.
            with suppress(OSError, AttributeError):
                os.chown(draft, owner, before.st_gid)
        draft.chmod(stat.S_IMODE(before.st_mode))


def _swap(place: Place, draft: Path, copied: str) -> None:
    if _identity(place.file) != copied:
        raise WireplanError(f"Someone wrote to {place.file} while it was being copied. Ask them to connect read-only.")
    try:
        # The draft has taken in the old file's log, which would make the new file unreadable.
        if log_of(place.file).exists():
            log_of(place.file).rename(place.draft / f"{copied}.wal")
        draft.replace(place.file)
    except OSError as error:
        raise WireplanError(
            f"The system refuses to replace {place.file} ({error.strerror}). "
            "Close the programs that have it open, or check your right to replace it."
        ) from None
    sync_folder(place.file.parent)


def _identity(file: Path) -> str:
    """Changes when the file is written or replaced."""
    if not file.exists():
        return "absent"
    status = file.stat()
    return f"{status.st_ino}-{status.st_size}-{status.st_mtime_ns}"
