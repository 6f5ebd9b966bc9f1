"""Where a warehouse's files are, and how they are locked and made durable."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ...schemas.errors import WireplanError

LOCK_WAIT_SECONDS = 300


class WarehousePaths:
    def __init__(self, db: Path) -> None:
        self.file = Path(db).resolve()  # The swap must replace a link's target, not the link.
        self.pending = self.file.with_name(f"{self.file.name}.pending")
        self.working = self.pending / "working"
        self.kept = self.pending / "runs"
        self.damaged = self.pending / "damaged"
        self.destinations = self.pending / "destinations"
        self.undelivered = self.pending / "undelivered"  # Where release 2.0.0 notes a failed delivery.
        self.draft = self.pending / "draft"

    def has_file(self) -> bool:
        return self.file.exists() and self.file.stat().st_size > 0

    def identity(self) -> str:
        """Changes when the file is written or replaced."""
        if not self.file.exists():
            return "absent"
        status = self.file.stat()
        return f"{status.st_ino}-{status.st_size}-{status.st_mtime_ns}"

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
