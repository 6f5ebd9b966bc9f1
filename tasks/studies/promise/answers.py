"""Reads the dates, and who pays for them, off an audited plan."""

from collections.abc import Sequence
from datetime import timedelta

import polars as pl

from ....schemas.inputs import empty
from ....schemas.results.promises import Answer, PromiseDelays, Promises
from ....sql.runner import Tables

PROMISES, DELAYS = "results.promises", "results.promise_delays"


def delays_between(before: Tables, after: Tables) -> pl.DataFrame:
    """The orders that end after they are due, and later than they did before."""
    earlier = before["results.orders"].select("order_id", end_before="end", late_hours_before="late_hours")
    return (
        after["results.orders"]
        .join(earlier, on="order_id")
        .filter(pl.col("end") > pl.col("end_before"), status="late")
        .sort(pl.col("late_hours_before") - pl.col("late_hours"), "order_id")
        .select(empty(PromiseDelays).columns)
    )


def ends_sooner(run: Tables, other: Tables, order_ids: Sequence[str]) -> bool:
    """Whether one of these orders at least does."""
    ends = _planned(run, order_ids).join(_planned(other, order_ids), on="order_id", suffix="_other")
    return (ends["end"] < ends["end_other"]).any()


def tabulate_promises(before: Tables, run: Tables, order_ids: Sequence[str], answers: Sequence[Answer]) -> Tables:
    """The run's tables that give its plan as these answers."""
    delays = delays_between(before, run)
    margin = timedelta(hours=run["clean.settings"]["safety_hours"].item())
    promises = _planned(run, order_ids).join(pl.DataFrame({"answer": answers}), how="cross")
    promises = promises.with_columns(
        # A due date means the end of that day, so an order that ends at midnight keeps the day before.
        promise_date=(pl.col("end") + margin - timedelta(seconds=1)).dt.date(),
        delayed_orders=delays.height,
        added_late_hours=(delays["late_hours"] - delays["late_hours_before"]).sum(),
    )
    return {
        PROMISES: promises.select(pl.col(name).cast(kind) for name, kind in empty(Promises).schema.items()),
        DELAYS: delays,
        # The search for a date heeds no limit, so it is no use to search longer for one.
        "results.findings": run["results.findings"].filter(pl.col("check_name") != "limit_not_met"),
    }


def _planned(run: Tables, order_ids: Sequence[str]) -> pl.DataFrame:
    return run["results.orders"].filter(pl.col("order_id").is_in(order_ids)).select("order_id", "end").drop_nulls()
