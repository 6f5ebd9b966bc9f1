"""Refuses, before the search, a warehouse or a folder that could never take the run."""

import errno
import tempfile
from contextlib import suppress
from pathlib import Path

from ...schemas.errors import InputError
from .connect import HeldError, connect
from .migrate import format_of
from .place import Place


def check_destinations(db: Path, out: Path) -> None:
    """Leaves nothing behind."""
    place = Place(db)
    if place.file.is_dir():
        raise InputError(f"{db} is a folder. Name a file for the warehouse, such as {Path(db) / 'wireplan.duckdb'}.")
    _check_folder(place.pending, "--db")
    _check_folder(out, "--out")
    if place.has_file():
        # One that is held may well be closed by the end of the search.
        with suppress(HeldError), connect(place.file, read_only=True) as connection:
            format_of(connection, place.file)


def _check_folder(folder: Path, flag: str) -> None:
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        if error.errno != errno.ENOSPC:  # A full disk is no slip of the user's, and the other place may have room.
            raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another place with {flag}.") from None
