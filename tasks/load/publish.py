"""Keeps finished runs and publishes them."""

import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

import duckdb

from ...schemas.errors import InputError, WireplanError
from ...sql.database import RunDatabase
from ...sql.runner import Connection, Tables, spill_to
from .connect import connect, damaged, is_damage
from .damage import set_damaged_runs_aside
from .history import record_history
from .install import install_views_and_comments
from .kept import DamagedRunError, attached, discard, keep, kept_runs
from .migrate import insert_statement, migrate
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
        then = "When that is mended, the" if isinstance(error, InputError) else "The"
        return (
            f"The run is not published yet. {error}\nIt is kept in {paths.pending}. "
            f"{then} next run publishes it, and so does: wireplan publish --db {shlex.quote(str(db))}"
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
            try:
                return _publish_kept(paths)
            except (DamagedRunError, duckdb.Error):
                if not set_damaged_runs_aside(paths):
                    raise
                return _publish_kept(paths)
    except (OSError, duckdb.Error) as error:
        raise cannot_write(paths, error) from None


def cannot_write(paths: WarehousePaths, error: Exception) -> WireplanError:
    if is_damage(error):
        return damaged(paths.file, error)
    cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else str(error).splitlines()[0]
    remedy = "Free disk space for a second copy of it." if "space" in cause or "quota" in cause else "It is unchanged."
    return WireplanError(f"Cannot update {paths.file}: {cause.rstrip('.')}. {remedy}")


def _publish_kept(paths: WarehousePaths) -> list[str]:
    if runs := kept_runs(paths):
        with draft_of(paths) as draft, connect(draft, read_only=False) as connection:
            _add(connection, paths, runs)
    discard(paths, runs.values())
    return list(runs)


def _add(connection: Connection, paths: WarehousePaths, runs: dict[str, Path]) -> None:
    spill_to(connection, paths.draft / "spill")
    # DuckDB tries every method on every column. These two are slow to try, and make our tables no smaller.
    connection.execute("set disabled_compression_methods = 'fsst,alprd'")
    migrate(connection, paths.file)
    install_views_and_comments(connection)  # First, so that the checkpoint after a large run is the only one.
    # A process that died just after its swap leaves kept runs that are published already.
    published = {run_id for (run_id,) in connection.sql("select run_id from results.runs").fetchall()}
    for run_id, path in runs.items():
        if run_id not in published:
            with attached(connection, path) as names:
                inserts = "".join(insert_statement(name, f"kept.{name}", run_id) for name in names)
                connection.execute(f"begin; {inserts} commit")
    record_history(connection)
    connection.execute("checkpoint warehouse")
