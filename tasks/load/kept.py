"""Finished runs that wait to be published: a folder of Parquet files each, which appears whole or not at all."""

import io
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from ...schemas.errors import WireplanError
from ...sql.runner import Tables
from .migrate import run_tables
from .place import Place, sync_folder

_PARTIAL = ".partial"


def keep(place: Place, tables: Tables) -> None:
    _check_fit(tables)
    folder = place.kept / tables["results.runs"]["run_id"].item()
    with place.locked("keep"):
        if folder.exists():
            return
        partial = _fresh_partial(place)
        partial.mkdir()
        try:
            for name, frame in tables.items():
                if frame.height:
                    _write(frame, partial / f"{name}.parquet")
            sync_folder(partial)
            partial.rename(folder)
        finally:
            shutil.rmtree(partial, ignore_errors=True)
        sync_folder(place.kept)


def kept_run_ids(place: Place) -> list[str]:
    return sorted(file.parent.name for file in place.kept.glob("[0-9]*/results.runs.parquet"))


def read_kept(place: Place, run_id: str, only: Iterable[str] | None = None) -> Tables:
    """The run's tables that have rows. Raises FileNotFoundError if it has been published meanwhile."""
    files = _files(place, run_id)
    return {name: pl.read_parquet(files[name].read_bytes()) for name in only or files if name in files}


def stream_kept(place: Place, run_id: str) -> Iterator[tuple[str, pa.RecordBatchReader]]:
    """Like `read_kept`, but with only a little of one table in memory at a time."""
    for name, path in _files(place, run_id).items():
        with path.open("rb") as source, pq.ParquetFile(source) as file:
            yield name, pa.RecordBatchReader.from_batches(file.schema_arrow, file.iter_batches())


def discard(place: Place, run_ids: Iterable[str]) -> None:
    with place.locked("keep"):
        for run_id in run_ids:
            (place.kept / run_id).rename(_fresh_partial(place))  # Half a run must never look like a kept one.
        _fresh_partial(place)


def _files(place: Place, run_id: str) -> dict[str, Path]:
    return {file.stem: file for file in (place.kept / run_id).iterdir() if file.suffix == ".parquet"}


def _fresh_partial(place: Place) -> Path:
    """The name for a folder in transit, cleared of what a killed process left there."""
    shutil.rmtree(place.kept / _PARTIAL, ignore_errors=True)
    return place.kept / _PARTIAL


def _write(frame: pl.DataFrame, path: Path) -> None:
    # Through Python's own file, so that a full disk is an OSError with its code.
    content = io.BytesIO()
    frame.write_parquet(content, compression="lz4", statistics=False)
    with path.open("wb") as file:
        file.write(content.getbuffer())
        file.flush()
        os.fsync(file.fileno())


def _check_fit(tables: Tables) -> None:
    """Refuse what the warehouse could store only by dropping, inventing or rounding data."""
    faults = [fault for name, frame in tables.items() for fault in _misfits(name, frame.schema)]
    if faults:
        raise WireplanError(
            f"The run does not fit the warehouse's format, so it needs a migration: {'; '.join(faults)}."
        )


def _misfits(name: str, made: pl.Schema) -> list[str]:
    if name not in run_tables():
        return [f"there is no table {name}"]
    given, stored = {"run_id": pl.String(), **made}, run_tables()[name]
    return [
        f"{name}.{column} is {given.get(column, 'absent')} in the run and {stored.get(column, 'absent')} there"
        for column in {**given, **stored}
        if given.get(column) != stored.get(column)
    ]
