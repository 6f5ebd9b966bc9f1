"""What earlier runs have to say to this one."""

from pathlib import Path

import duckdb
import polars as pl

from ...schemas.errors import WireplanError
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks.extract import snapshot_hash
from ...tasks.load import list_runs, read_run
from .record import settings_hash


def newest_plan(db: Path, *conditions: pl.Expr) -> str | None:
    """The id of the newest plan whose row of results.runs meets the conditions."""
    return next(iter(list_runs(db).filter(pl.col("kind") == "plan", *conditions)["run_id"]), None)


def same_run(tables: Tables, settings: Settings) -> str | None:
    """The id of a run that planned this snapshot with these settings, and was not cut short."""
    return newest_plan(
        settings.db,
        pl.col("snapshot_hash") == snapshot_hash(tables),
        pl.col("settings_hash") == settings_hash(settings),
        pl.col("status") != "interrupted",
    )


def last_files(db: Path) -> pl.DataFrame | None:
    """The latest run's raw.files, against which a table is seen to have shrunk."""
    return _for_comparison(db, "raw.files")


def last_week(db: Path, tables: Tables) -> pl.DataFrame | None:
    """kpi.summary of the newest plan for an earlier day than this one."""
    day = tables["results.runs"]["as_of"].dt.date().item()
    return _for_comparison(db, "kpi.summary", pl.col("as_of").dt.date() < day)


def _for_comparison(db: Path, name: str, *conditions: pl.Expr) -> pl.DataFrame | None:
    try:
        run_id = newest_plan(db, *conditions)
        return read_run(db, run_id, [name])[name] if run_id else None
    except (WireplanError, duckdb.Error):
        return None  # The plan matters more than the comparison.
