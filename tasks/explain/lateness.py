"""The reasons for lateness, as tables and in words."""

from typing import Any

import polars as pl

from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ..wording import counted

NAMED_AHEAD = 3
LEAST_SHARE_NAMED = 0.1
LATE_PARTS = {
    "unavoidable_late_hours": "No plan could avoid",
    "drawing_wait_hours": "Waiting for drawing",
    "bunching_wait_hours": "Waiting for bunching",
}


def find_reasons(tables: RunDatabase) -> None:
    tables.build(["results.waits", "results.late_reasons"])


def late_orders(tables: Tables) -> pl.DataFrame:
    """The late orders, the worst first, each with the parts of its lateness and a `reason` in words."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    orders = tables["results.orders"].drop("late_hours", "unavoidable_late_hours")
    bunchers = tables["results.operations"].filter(stage=2).group_by("order_id").agg(bunchers=pl.n_unique("machine_id"))
    late = tables["results.late_reasons"].join(orders, on="order_id").join(bunchers, on="order_id", how="left")
    late = late.sort("late_hours", "order_id", descending=[True, False])
    queues = _queues(tables["results.waits"])
    reasons = [_reason(order, order["due"] <= as_of, queues) for order in late.iter_rows(named=True)]
    return late.with_columns(reason=pl.Series(reasons, dtype=pl.String))


def _queues(waits: pl.DataFrame) -> dict[tuple[str, int], str]:
    """For each order and stage: where it waited, and behind whom the longest."""
    queues = (
        waits.sort("wait_hours", "ahead_order_id", descending=[True, False])
        .group_by("order_id", "stage", "machine_id")
        .agg(pl.col("ahead_order_id").head(NAMED_AHEAD).str.join(", "), pl.len())
    )
    return {
        (order_id, stage): f"Waited on {machine_id} behind {named}"
        + (f" and {count - NAMED_AHEAD} more." if count > NAMED_AHEAD else ".")
        for order_id, stage, machine_id, named, count in queues.iter_rows()
    }


def _reason(order: dict[str, Any], is_overdue: bool, queues: dict[tuple[str, int], str]) -> str:
    """The causes that matter, the largest first."""
    slow_drawing, slow_bunching = order["slow_drawing_hours"], order["slow_bunching_hours"]
    lots = f"{counted(order['lots'] or 0, 'lot')} on {counted(order['bunchers'] or 0, 'buncher')}"
    unavoidable = "Overdue before the plan begins." if is_overdue else "Late even with the plant to itself."
    causes = [
        (order["unavoidable_late_hours"], unavoidable),
        (order["drawing_wait_hours"] - slow_drawing, queues.get((order["order_id"], 1), "")),
        (order["bunching_wait_hours"] - slow_bunching, queues.get((order["order_id"], 2), "")),
        (slow_drawing, f"Another machine could draw it sooner than {order['drawing_machine_id']}."),
        (slow_bunching, f"Runs as {lots}, not in its quickest way."),
    ]
    least_hours = order["late_hours"] * LEAST_SHARE_NAMED
    return " ".join(words for hours, words in sorted(causes, reverse=True) if hours >= least_hours)
