"""A run's database beside the warehouse: in `working` while the run goes on, then kept in `runs` until published."""

import os
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...schemas.errors import WireplanError
from ...sql.database import RunDatabase
from ...sql.runner import Connection
from .connect import attach
from .migrate import run_tables
from .parquet_runs import as_database
from .paths import WarehousePaths, sync_folder

KILLED_RUN_DAYS = 7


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
        if run.file:
            run.save(file)  # DuckDB has synced it, and this is a rename.
        else:
            try:
                run.save(partial := _fresh_partial(paths))
                partial.rename(file)
            finally:
                _fresh_partial(paths)
        sync_folder(paths.kept)


def kept_runs(paths: WarehousePaths) -> dict[str, Path]:
    """By run id, oldest first."""
    found = [*paths.kept.glob("[0-9]*.duckdb"), *(f.parent for f in paths.kept.glob("[0-9]*/results.runs.parquet"))]
    return {path.stem: path for path in sorted(found)}


@contextmanager
def attached(connection: Connection, path: Path) -> Iterator[list[str]]:
    """Attach a kept run as `kept`, and name its tables that have rows. FileNotFoundError if it has been published."""
    with as_database(path) as file:
        try:
            attach(connection, file, "kept", read_only=True)
        except WireplanError:
            path.stat()
            raise WireplanError(f"The kept run {path} is damaged. Move it away, and plan its snapshot again.") from None
        filled = connection.sql(
            """select schema_name || '.' || table_name from duckdb_tables()
            where database_name = 'kept' and estimated_size > 0"""
        ).fetchall()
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
    if faults := [fault for name in run for fault in _misfits(name, run)]:
        raise WireplanError(
            f"The run does not fit the warehouse's format, so it needs a migration: {'; '.join(faults)}."
        )


def _misfits(name: str, run: RunDatabase) -> list[str]:
    if name not in run_tables():
        return [f"there is no table {name}"]
    stored = run_tables()[name]
    given = {"run_id": stored["run_id"], **run.query(f"from {name} limit 0").schema}
    return [
        f"{name}.{column} is {given.get(column, 'absent')} in the run and {stored.get(column, 'absent')} there"
        for column in {**given, **stored}
        if given.get(column) != stored.get(column)
    ]
