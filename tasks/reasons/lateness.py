"""The reasons for lateness, as tables and in words."""

from typing import Any

import polars as pl

from ...sql.runner import Tables, build

NAMED_AHEAD = 3
NEGLIGIBLE_HOURS = 0.05
LATE_PARTS = {
    "unavoidable_late_hours": "No plan could avoid",
    "drawing_wait_hours": "Waiting for drawing",
    "bunching_wait_hours": "Waiting for bunching",
}


def find_reasons(tables: Tables) -> Tables:
    return build(tables, ["results.waits", "results.late_reasons"])


def late_orders(tables: Tables) -> pl.DataFrame:
    """The late orders, the latest first, each with the parts of its lateness and a `reason` in words."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    orders = tables["results.orders"].drop("late_hours", "unavoidable_late_hours")
    late = tables["results.late_reasons"].join(orders, on="order_id")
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
    unavoidable = "Overdue before the plan begins." if is_overdue else "Late even with the plant to itself."
    causes = [
        (order["unavoidable_late_hours"], unavoidable),
        (order["drawing_wait_hours"], queues.get((order["order_id"], 1))),
        (order["bunching_wait_hours"], queues.get((order["order_id"], 2))),
        (order["slow_run_hours"], "Not made in its quickest way."),
    ]
    least_hours = min(NEGLIGIBLE_HOURS, order["late_hours"] / 4)
    causes = sorted(((hours, words) for hours, words in causes if words and hours >= least_hours), reverse=True)
    return " ".join(words for _, words in causes)
