"""Clears the output folder of what a killed run was writing."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path


def remove_leftovers(files: Iterable[Path], started_utc: datetime) -> None:
    """A file is drafted as `.NAME.PID` for a moment. A draft that is older than this whole run has lost its writer."""
    for file in files:
        for draft in file.parent.glob(f".{file.name}.[0-9]*"):
            with suppress(OSError):
                if draft.stat().st_mtime < started_utc.replace(tzinfo=UTC).timestamp():
                    draft.unlink()
