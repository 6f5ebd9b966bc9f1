"""The extract step."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

from ...schemas.errors import InputError
from ...schemas.inputs import INPUTS
from ...schemas.passwords import is_database
from ...schemas.settings import Settings
from ...sql.runner import Tables
from .find.files import read_files
from .formats.detect import SQLITE
from .grids.typed import grid_from_frame
from .raw.layer import Part, RawLayer


def extract(source: str | Path, settings: Settings) -> Tables:
    """The raw tables of a folder, a zip, a workbook or a database."""
    raw, source = RawLayer(settings.inputs), str(source)
    try:
        if url := _database_url(source):
            from .find.database import read_database  # SQLAlchemy is slow to import, and most runs read files.

            read_database(url, settings.inputs, raw)
        else:
            read_files(Path(source), settings.inputs, raw)
    except PermissionError as error:
        raise InputError(f"{error.filename} may not be read. Check its permissions.") from None
    return raw.tables()


def _database_url(source: str) -> str | None:
    if is_database(source):
        return source
    if Path(source).is_file():
        with Path(source).open("rb") as file:
            if file.read(len(SQLITE)) == SQLITE:
                return f"sqlite:///{source}"
    return None


def extract_frames(frames: Mapping[str, Any], settings: Settings) -> Tables:
    """The raw tables of frames in memory, given by table name."""
    if not isinstance(frames, Mapping):
        raise InputError(f"The snapshot must be a dict with a frame for each table, not a {type(frames).__name__}.")
    raw = RawLayer(settings.inputs)
    for table, rows in frames.items():
        if table not in INPUTS:
            raise InputError(f"{table!r} is not a table. The tables are {', '.join(INPUTS)}.")
        frame = frame_of(rows, table)
        raw.add(Part(table, table, lambda _, frame=frame: grid_from_frame(frame, "frame")))
    return raw.tables()


def frame_of(rows: Any, name: str) -> pl.DataFrame:
    """From a Polars, pandas or Arrow frame, a dict of columns or a list of dicts. `name` is what an error calls it."""
    if isinstance(rows, pl.DataFrame | pl.LazyFrame):
        return rows.lazy().collect()
    try:
        if isinstance(rows, str | Path):
            raise TypeError("it is a name, with no rows")
        return pl.DataFrame(rows, strict=False, infer_schema_length=None)
    except (TypeError, ValueError, pl.exceptions.PolarsError) as error:
        raise InputError(
            f"{name} cannot be read as a table: {str(error).splitlines()[0].rstrip('.')}. Give a Polars, pandas or "
            "Arrow frame with one type in each column, a dict of columns or a list of dicts."
        ) from None


def snapshot_hash(tables: Tables) -> str:
    """The same for two snapshots whose tables have the same cells, wherever they were read from."""
    contents = tables["raw.files"].select("table_name", "content_hash").sort(pl.all())
    return hashlib.sha256(contents.write_csv().encode()).hexdigest()
