"""Changes the warehouse by editing a copy and swapping it in."""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ...schemas.errors import WireplanError
from ..files import copy_access
from .connect import connect
from .paths import WarehousePaths, log_of, sync_folder

_COPY_BYTES, _KERNEL_COPY_BYTES = 8 << 20, 1 << 30


@contextmanager
def draft_of(paths: WarehousePaths) -> Iterator[Path]:
    """A copy of the warehouse, which replaces it if the block ends well. Hold the `publish` lock, and close the copy.

    A read-only connection stays open meanwhile. It lets readers in, and keeps writers out, whose work would be lost.
    """
    clear_up(paths)
    paths.draft.mkdir()
    draft = paths.draft / "warehouse.duckdb"
    try:
        with ExitStack() as holding:
            if paths.has_file():
                holding.enter_context(connect(paths.file, read_only=True))
                # Closing any descriptor of a file drops the process's POSIX locks on it, so this one stays open too.
                source = holding.enter_context(paths.file.open("rb"))
                draft.touch(0o600)
                with draft.open("wb") as copy:
                    _copy(source, copy)
                if log_of(paths.file).exists():
                    shutil.copyfile(log_of(paths.file), log_of(draft))
            copied = paths.identity()
            yield draft
            _finish(draft, paths.file)
            if os.name == "nt":
                holding.close()  # Windows replaces no file that is open.
            _swap(paths, draft, copied)
    finally:
        clear_up(paths)


def clear_up(paths: WarehousePaths) -> None:
    """Remove an unfinished draft, and put back a log that was set aside for a swap that never came."""
    aside = paths.draft / f"{paths.identity()}.wal"
    if aside.exists() and not log_of(paths.file).exists():
        aside.rename(log_of(paths.file))
    shutil.rmtree(paths.draft, ignore_errors=True)


def _copy(source: BinaryIO, copy: BinaryIO) -> None:
    """Within the kernel as far as it can, where XFS and Btrfs share the blocks instead of writing them again."""
    copied = 0
    with suppress(OSError, AttributeError):
        while count := os.copy_file_range(source.fileno(), copy.fileno(), _KERNEL_COPY_BYTES, copied, copied):
            copied += count
    source.seek(copied)
    copy.seek(copied)
    shutil.copyfileobj(source, copy, _COPY_BYTES)


def _finish(draft: Path, live: Path) -> None:
    if log_of(draft).exists():
        raise WireplanError(f"DuckDB could not finish writing the copy of {live}. Check the disk for free space.")
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if live.exists():
        copy_access(live, draft)


def _swap(paths: WarehousePaths, draft: Path, copied: str) -> None:
    if paths.identity() != copied:
        raise WireplanError(f"Someone wrote to {paths.file} while it was being copied. Ask them to connect read-only.")
    try:
        # The draft has taken in the old file's log, which would make the new file unreadable.
        if log_of(paths.file).exists():
            log_of(paths.file).rename(paths.draft / f"{copied}.wal")
        draft.replace(paths.file)
    except OSError as error:
        raise WireplanError(
            f"The system refuses to replace {paths.file} ({error.strerror}). "
            "Close the programs that have it open, or check your right to replace it."
        ) from None
    sync_folder(paths.file.parent)
