"""Reads the dates, and who pays for them, off an audited plan."""

from collections.abc import Sequence
from datetime import timedelta
from typing import get_args

import polars as pl

from ....schemas.inputs import empty
from ....schemas.results.promises import Answer, PromiseDelays, PromiseRisks, Promises
from ....sql.runner import Tables

PROMISES, DELAYS, RISKS = "results.promises", "results.promise_delays", "results.promise_risks"
MOST_CHANCE_LOST = 0.05


def answers_of(run: Tables) -> list[Answer]:
    """Those that a run's plan gives. It is named after the first."""
    return [answer for answer in get_args(Answer) if PROMISES in run and answer in run[PROMISES]["answer"]]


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


def risks_between(before: Tables, after: Tables) -> pl.DataFrame:
    """The orders that lose too much of their chance to be on time, or their date for sales. The worst hit is first."""
    earlier = before["results.orders"].drop_nulls("on_time_chance")
    earlier = earlier.select("order_id", on_time_chance_before="on_time_chance", sales_date_before="sales_date")
    lost = (pl.col("on_time_chance_before") - pl.col("on_time_chance")).round(6)
    is_put_off = (pl.col("sales_date") > pl.col("sales_date_before")) & pl.col("due").is_not_null()
    return (
        after["results.orders"]
        .join(earlier, on="order_id")
        .filter((lost > MOST_CHANCE_LOST) | is_put_off)
        .sort(-lost, "order_id")
        .select(empty(PromiseRisks).columns)
    )


def harms_nobody(before: Tables, after: Tables) -> bool:
    return delays_between(before, after).is_empty() and risks_between(before, after).is_empty()


def is_sooner(run: Tables, other: Tables, order_ids: Sequence[str], by: str = "end") -> bool:
    """Whether one of these orders at least is, by that column of `results.orders`."""
    ends = _planned(run, order_ids).join(_planned(other, order_ids), on="order_id", suffix="_other")
    return (ends[by] < ends[f"{by}_other"]).any()


def tabulate_promises(before: Tables, run: Tables, order_ids: Sequence[str], answers: Sequence[Answer]) -> Tables:
    """The run's tables that give its plan as these answers."""
    delays, risks = delays_between(before, run), risks_between(before, run)
    margin = timedelta(hours=run["clean.settings"]["safety_hours"].item())
    promises = _planned(run, order_ids).join(pl.DataFrame({"answer": answers}), how="cross")
    # A due date means the end of that day, so an order that ends at midnight keeps the day before.
    as_planned = (pl.col("end") + margin - timedelta(seconds=1)).dt.date()
    promises = promises.with_columns(
        promise_date=pl.max_horizontal(as_planned, pl.when(answer="likely").then("sales_date")),
        likely_date="sales_date",
        endangered_orders=risks.height,
        delayed_orders=delays.height,
        added_late_hours=(delays["late_hours"] - delays["late_hours_before"]).sum(),
    )
    return {
        PROMISES: promises.select(pl.col(name).cast(kind) for name, kind in empty(Promises).schema.items()),
        DELAYS: delays,
        RISKS: risks,
        # The search for a date heeds no limit, so it is no use to search longer for one.
        "results.findings": run["results.findings"].filter(pl.col("check_name") != "limit_not_met"),
    }


def _planned(run: Tables, order_ids: Sequence[str]) -> pl.DataFrame:
    orders = run["results.orders"].filter(pl.col("order_id").is_in(order_ids))
    return orders.select("order_id", "end", "sales_date").drop_nulls("end")
