"""What is delivered. Other systems are built on these columns, so they do not follow the warehouse."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl
import polars.selectors as cs

from ...sql.runner import Tables
from ..load.read import read_stored_plan
from .destination import Holding

RUN_COLUMNS = ("run_id", "as_of", "kind", "label", "finished_utc", "is_latest")
OPERATION_COLUMNS = (
    *("order_id", "stage", "lot", "lots", "machine_id", "location", "position", "start", "end"),
    *("material", "spool_type", "operation_kg", "transfer_spools", "transfer_spool_kg"),
    *("run_hours", "changeover_hours", "pinned", "fixed_start", "running", "kg_left"),
)
ORDER_COLUMNS = (
    *("order_id", "status", "set_aside_reason", "customer", "material", "route", "order_kg", "priority"),
    *("due", "due_date", "start", "end", "late_hours", "drawing_machine_id", "lots", "spool_type"),
)
SALES_DATES = "sales_dates"
SALES_COLUMNS = ("order_id", "customer", "status", "due_date", "sales_date", "on_time_chance", "likely_end")
KEYS = {
    "runs": ("run_id",),
    "operations": ("run_id", "order_id", "stage", "lot"),
    "orders": ("run_id", "order_id"),
    "kpis": ("run_id", "kpi"),
    SALES_DATES: ("run_id", "order_id"),
}

Parcel = Mapping[str, Tables]
"""Each run's rows of each table of `KEYS`, by its id."""


def pack(db: Path, run_ids: Iterable[str], latest: str | None) -> Parcel:
    return {run_id: _rows(db, run_id, latest) for run_id in run_ids}


def holding_of(runs: Iterable[Sequence[Any]]) -> Holding:
    """From the `run_id`, `kind` and `is_latest` of the delivered runs."""
    rows = list(runs)
    latest = min((run_id for run_id, _, is_latest in rows if is_latest), default=None)
    return Holding(latest, {run_id: kind for run_id, kind, _ in rows})


def _rows(db: Path, run_id: str, latest: str | None) -> Tables:
    stored = read_stored_plan(db, run_id, ["results.operations", "results.orders", "kpi.summary", "kpi.costs"])
    run = stored["results.runs"]
    figures = stored["kpi.summary"].select(cs.numeric().cast(pl.Float64)).unpivot(variable_name="kpi")
    terms = stored["kpi.costs"].filter(plan="final")
    amounts, costs = terms.select(kpi="term", value="amount"), terms.select(kpi=pl.col("term") + "_cost", value="cost")
    tables = {
        "runs": run.select("kind", "label", "finished_utc", is_latest=pl.lit(run_id == latest)),
        "operations": stored["results.operations"].select(OPERATION_COLUMNS),
        "orders": stored["results.orders"].select(ORDER_COLUMNS),
        "kpis": pl.concat([figures, amounts, costs]).unique("kpi", keep="first", maintain_order=True),
        SALES_DATES: stored["results.orders"].select(SALES_COLUMNS),
    }
    return {name: run.select("run_id", "as_of").join(rows, how="cross") for name, rows in tables.items()}
