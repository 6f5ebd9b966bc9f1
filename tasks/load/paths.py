"""Where a warehouse's files are, whether they can be written, and how they are locked and made durable."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ...schemas.errors import InputError, WireplanError
from .connect import HeldError, connect
from .migrate import format_of

LOCK_WAIT_SECONDS = 300


class WarehousePaths:
    def __init__(self, db: Path) -> None:
        self.file = Path(db).resolve()  # The swap must replace a link's target, not the link.
        self.pending = self.file.with_name(f"{self.file.name}.pending")
        self.working = self.pending / "working"
        self.kept = self.pending / "runs"
        self.draft = self.pending / "draft"

    def has_file(self) -> bool:
        return self.file.exists() and self.file.stat().st_size > 0

    @contextmanager
    def locked(self, purpose: str) -> Iterator[None]:
        """Take turns with other wireplan processes. The system frees the lock of one that dies."""
        self.kept.mkdir(parents=True, exist_ok=True)
        try:
            with FileLock(self.pending / f"{purpose}.lock", timeout=LOCK_WAIT_SECONDS):
                yield
        except Timeout:
            raise WireplanError(
                f"Another wireplan process has been writing to {self.file} for {LOCK_WAIT_SECONDS} s. End it."
            ) from None


def check_destinations(db: Path, out: Path) -> None:
    """Refuse, before the search, a warehouse or a folder that could never take the run. Leaves nothing behind."""
    paths = WarehousePaths(db)
    if paths.file.is_dir():
        raise InputError(f"{db} is a folder. Name a file for the warehouse, such as {Path(db) / 'wireplan.duckdb'}.")
    _check_folder(paths.pending, "--db")
    _check_folder(out, "--out")
    if paths.has_file():
        # One that is held may well be closed by the end of the search.
        with suppress(HeldError), connect(paths.file, read_only=True) as connection:
            format_of(connection, paths.file)


def _check_folder(folder: Path, flag: str) -> None:
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        if error.errno != errno.ENOSPC:  # A full disk is no slip of the user's, and the other place may have room.
            raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another place with {flag}.") from None


def log_of(file: Path) -> Path:
    """DuckDB's write-ahead log, which holds what a client committed and did not live to checkpoint."""
    return file.with_name(f"{file.name}.wal")


def sync_folder(folder: Path) -> None:
    """Make a rename in it survive a power cut, where the system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
