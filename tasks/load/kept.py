"""A run's database beside the warehouse: in `working` while the run goes on, then kept in `runs` until published."""

import os
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa

from ...schemas.errors import WireplanError
from ...sql.database import RunDatabase
from ...sql.room import FULL
from ...sql.runner import Connection
from ..files import copy_access
from .connect import attach
from .migrate import run_tables
from .parquet_runs import as_database
from .paths import WarehousePaths, sync_folder

KILLED_RUN_DAYS = 7


class DamagedRunError(WireplanError):
    """A kept run cannot be read."""

    def __init__(self, path: Path, cause: object) -> None:
        self.cause = str(cause).splitlines()[-1 if isinstance(cause, WireplanError) else 0].rstrip(".")
        super().__init__(f"The kept run {path} is damaged ({self.cause}). Move it away, and plan its snapshot again.")


def new_run_database(db: Path) -> RunDatabase:
    """An empty one, whose file appears with its first table. What killed runs left long ago is cleared away."""
    working = WarehousePaths(db).working
    for path in working.glob("*"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > KILLED_RUN_DAYS * 86_400:
                _remove(path)
    return RunDatabase(file=working / f"{time.strftime('%Y%m%d-%H%M%S', time.gmtime())}-{secrets.token_hex(3)}.duckdb")


def keep(paths: WarehousePaths, run: RunDatabase) -> None:
    """The kept file appears whole or not at all."""
    _check_fit(run)
    file = paths.kept / f"{run['results.runs']['run_id'].item()}.duckdb"
    with paths.locked("keep"):
        if run.file == file or file.exists():
            return
        run.make_room()
        if run.file:
            run.save(file)  # DuckDB has synced it, and this is a rename.
        else:
            try:
                run.save(partial := _fresh_partial(paths))
                partial.rename(file)
            finally:
                _fresh_partial(paths)
        if paths.has_file():
            copy_access(paths.file, file)
        sync_folder(paths.kept)


def kept_runs(paths: WarehousePaths) -> dict[str, Path]:
    """By run id, oldest first."""
    found = (path for path in paths.kept.glob("[0-9]*") if path.suffix == ".duckdb" or path.is_dir())
    return {path.stem: path for path in sorted(found)}


@contextmanager
def attached(connection: Connection, path: Path) -> Iterator[list[str]]:
    """Attach a kept run as `kept`, and name its tables that have rows. FileNotFoundError if it has been published."""
    with ExitStack() as stack:
        try:
            attach(connection, stack.enter_context(as_database(path)), "kept", read_only=True)
        except (WireplanError, duckdb.Error, pa.ArrowException, OSError) as error:
            path.stat()
            if any(words in str(error) for words in map(os.strerror, FULL)):
                raise
            raise DamagedRunError(path, error) from None
        filled = connection.sql(
            """select schema_name || '.' || table_name from duckdb_tables()
            where database_name = 'kept' and estimated_size > 0"""
        ).fetchall()
        if ("results.runs",) not in filled:
            path.stat()
            raise DamagedRunError(path, "it has no results.runs")
        yield [name for (name,) in filled if name in run_tables()]
        connection.execute("detach kept")


def discard(paths: WarehousePaths, runs: Iterable[Path]) -> None:
    with paths.locked("keep"):
        for path in runs:
            # Windows moves no file that is open. The next publication knows the run, and tries again.
            with suppress(PermissionError if os.name == "nt" else FileNotFoundError):
                path.rename(_fresh_partial(paths))  # Half a folder must never look like a kept run.
        _fresh_partial(paths)


def _fresh_partial(paths: WarehousePaths) -> Path:
    """The name for a run in transit, cleared of what a killed process left there."""
    for path in paths.kept.glob(".partial*"):
        _remove(path)
    return paths.kept / ".partial"


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _check_fit(run: RunDatabase) -> None:
    """Refuse what the warehouse could store only by dropping, inventing or rounding data."""
    if faults := [fault for name, columns in run.schemas().items() for fault in _misfits(name, columns)]:
        raise WireplanError(
            f"The run does not fit the warehouse's format, so it needs a migration: {'; '.join(faults)}."
        )


def _misfits(name: str, columns: Mapping[str, pl.DataType | str]) -> list[str]:
    if name not in run_tables():
        return [f"there is no table {name}"]
    stored = run_tables()[name]
    given = {"run_id": stored["run_id"], **columns}
    return [
        f"{name}.{column} is {given.get(column, 'absent')} in the run and {stored.get(column, 'absent')} there"
        for column in {**given, **stored}
        if given.get(column) != stored.get(column)
    ]
