"""Removes old runs. The history that they gave stays."""

from pathlib import Path

import duckdb
import polars as pl

from .connect import attach, connect
from .history import record_history
from .install import install_views_and_comments
from .migrate import migrate, run_tables
from .paths import WarehousePaths
from .publish import cannot_write, publish
from .read import find_run, list_runs
from .swap import draft_of


def prune(db: Path, keep: int, dry_run: bool = False) -> pl.DataFrame:
    """Keep the newest `keep` plans and every run since the oldest of them. Return the rows of the runs that go."""
    find_run(db)
    runs = list_runs(db)
    oldest_kept = runs.filter(pl.col("kind") == "plan").head(keep)["finished_utc"].min()
    old = runs.filter(pl.col("finished_utc") < oldest_kept)
    if dry_run or old.is_empty():
        return old
    publish(db)
    paths = WarehousePaths(db)
    try:
        with paths.locked("publish"), draft_of(paths) as draft:
            _delete(draft, paths, old["run_id"].to_list())
            _compact(draft)
    except (OSError, duckdb.Error) as error:
        raise cannot_write(paths, error) from None
    return old


def _delete(draft: Path, paths: WarehousePaths, run_ids: list[str]) -> None:
    with connect(draft, read_only=False) as connection:
        migrate(connection, paths.file)
        record_history(connection)
        for name in run_tables():
            connection.execute(f"delete from {name} where run_id in ?", [run_ids])
        install_views_and_comments(connection)
        connection.execute("checkpoint warehouse")


def _compact(draft: Path) -> None:
    """DuckDB reuses the space of deleted rows, but gives it back only when the database is copied."""
    compact = draft.with_name("compact.duckdb")
    try:
        with connect(compact, read_only=False) as connection:
            attach(connection, draft, "pruned", read_only=True)
            connection.execute("copy from database pruned to warehouse")
            connection.execute("checkpoint warehouse")
    except duckdb.Error:
        return  # No room, or an analyst's object that cannot be copied: the runs go all the same.
    compact.replace(draft)
