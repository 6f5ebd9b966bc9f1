"""What earlier runs have to say to this one."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb
import polars as pl

from ...schemas.errors import WireplanError
from ...schemas.results.runs import Kind
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks import continuity
from ...tasks.extract import snapshot_hash
from ...tasks.load import list_runs, read_run
from .record import settings_hash

DRAFTS = ("draft", "scenario")
"""The kinds of run that can be adopted."""
Run = dict[str, Any]
"""A row of results.runs."""


def newest_run(db: Path, *conditions: pl.Expr, kind: Kind = "plan") -> Run | None:
    """With no conditions, it is the plan in force."""
    return next(list_runs(db).filter(pl.col("kind") == kind, *conditions).iter_rows(named=True), None)


def same_run(tables: Tables, settings: Settings, kind: Kind = "plan") -> Run | None:
    """A run that planned this snapshot with these settings, and was not cut short."""
    return newest_run(
        settings.db,
        pl.col("snapshot_hash") == snapshot_hash(tables),
        pl.col("settings_hash") == settings_hash(settings),
        pl.col("status") != "interrupted",
        kind=kind,
    )


def later_plan(tables: Tables, db: Path) -> Run | None:
    """The plan in force, if it is for a later moment than this snapshot."""
    try:
        in_force = newest_run(db)
    except (WireplanError, duckdb.Error):
        return None
    return in_force if in_force and in_force["as_of"] > tables["clean.snapshot"]["as_of"].item() else None


def breaks_with_the_past(tables: Tables, settings: Settings) -> list[str]:
    """The signs that a validated snapshot is not this plant today."""
    return continuity.signs_of_a_break(tables, for_comparison(settings.db, continuity.COMPARED), settings)


def last_files(db: Path) -> pl.DataFrame | None:
    """The latest run's raw.files, against which a table is seen to have shrunk."""
    return (for_comparison(db, ["raw.files"]) or {}).get("raw.files")


def last_week(db: Path, tables: Tables) -> pl.DataFrame | None:
    """kpi.summary of the newest plan for an earlier day than this one."""
    day = tables["results.runs"]["as_of"].dt.date().item()
    return (for_comparison(db, ["kpi.summary"], pl.col("as_of").dt.date() < day) or {}).get("kpi.summary")


def for_comparison(db: Path, names: Iterable[str], *conditions: pl.Expr) -> Tables | None:
    """Tables of the newest plan that meets the conditions, if they can be read."""
    try:
        run = newest_run(db, *conditions)
        return read_run(db, run["run_id"], names) if run else None
    except (WireplanError, duckdb.Error):
        return None  # The plan matters more than the comparison.
