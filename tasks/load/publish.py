"""Keeps finished runs and publishes them."""

import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

import duckdb

from ...schemas.errors import WireplanError
from ...sql.database import RunDatabase
from ...sql.runner import Connection, Tables, spill_to
from .connect import connect
from .install import install_views_and_comments
from .kept import attached, discard, keep, kept_runs
from .migrate import insert_rows, migrate
from .paths import WarehousePaths
from .swap import clear_up, draft_of


def load(runs: Tables | Sequence[Tables], db: Path) -> str | None:
    """Store one run or several. If they are safely kept but cannot be published yet, return a warning that says why."""
    paths = WarehousePaths(db)
    for tables in [runs] if isinstance(runs, Mapping) else runs:
        keep(paths, RunDatabase.of(tables))
    try:
        publish(db)
    except WireplanError as error:
        return (
            f"The run is not published yet. {error}\nIt is kept in {paths.pending}. "
            f"The next run publishes it, and so does: wireplan publish --db {shlex.quote(str(db))}"
        )
    return None


def publish(db: Path) -> list[str]:
    """Add every kept run to the warehouse, and return their ids."""
    paths = WarehousePaths(db)
    if not paths.pending.exists():
        return []
    try:
        with paths.locked("publish"):
            clear_up(paths)
            if runs := kept_runs(paths):
                with draft_of(paths) as draft, connect(draft, read_only=False) as connection:
                    _add(connection, paths, runs)
            discard(paths, runs.values())
            return list(runs)
    except (OSError, duckdb.Error) as error:
        raise cannot_write(paths, error) from None


def cannot_write(paths: WarehousePaths, error: Exception) -> WireplanError:
    cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else str(error).splitlines()[0]
    remedy = "Free disk space for a second copy of it." if "space" in cause or "quota" in cause else "It is unchanged."
    return WireplanError(f"Cannot update {paths.file}: {cause.rstrip('.')}. {remedy}")


def _add(connection: Connection, paths: WarehousePaths, runs: dict[str, Path]) -> None:
    spill_to(connection, paths.draft / "spill")
    migrate(connection, paths.file)
    # A process that died just after its swap leaves kept runs that are published already.
    published = {run_id for (run_id,) in connection.sql("select run_id from results.runs").fetchall()}
    for run_id, path in runs.items():
        if run_id not in published:
            with attached(connection, path) as names:
                connection.begin()
                for name in names:
                    insert_rows(connection, name, f"kept.{name}", run_id)
                connection.commit()
    install_views_and_comments(connection)
    connection.execute("checkpoint warehouse")
