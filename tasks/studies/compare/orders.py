"""The orders that moved, became late, came or went between two plans."""

from datetime import timedelta

import polars as pl

from ....sql.runner import Tables

NOTICEABLE = timedelta(hours=1)
CHANGES = {
    "became_late": "Became late",
    "no_longer_late": "No longer late",
    "drawing_moved": "Drawing moved",
    "bunching_moved": "Bunching moved",
    "retimed": "Done at another time",
    "added": "Added",
    "dropped": "Dropped",
}
"""The flags of a changed order, the most pressing first, with their names for a reader."""


def changes_between(before: Tables, after: Tables) -> pl.DataFrame:
    """One row for each order that has any of `CHANGES` between two runs. Each run has its own due times."""
    return _changes(*(_placements(run["results.operations"], run["results.orders"]) for run in (before, after)))


def count_changes(changes: pl.DataFrame) -> dict[str, int]:
    return {name: int(changes[name].sum()) for name in CHANGES}


def _placements(plan: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    machines = pl.col("machine_id")
    late_seconds = (pl.col("end") - pl.col("due")).dt.total_seconds()
    return (
        plan.group_by("order_id")
        .agg(
            drawing_machine_id=machines.filter(pl.col("stage") == 1).min(),
            bunchers=machines.filter(pl.col("stage") == 2).sort(),
            end=pl.col("end").max(),
        )
        .join(orders.select("order_id", "customer", "due"), on="order_id")
        .with_columns(late_hours=late_seconds.fill_null(0).clip(lower_bound=0) / 3600)
        .drop("due")
    )


def _changes(before: pl.DataFrame, after: pl.DataFrame) -> pl.DataFrame:
    was_late, is_late = pl.col("late_hours_before") > 0, pl.col("late_hours") > 0
    bunchers, bunchers_before = pl.col("bunchers"), pl.col("bunchers_before")
    # A comparison with a missing side is null and counts as no change: an order that is stock by now has not moved.
    flags = {
        "became_late": is_late & ~was_late.fill_null(False),
        "no_longer_late": was_late & ~is_late,
        "drawing_moved": pl.col("drawing_machine_id") != pl.col("drawing_machine_id_before"),
        "bunching_moved": (bunchers != bunchers_before) & (bunchers_before.list.len() > 0),
        "retimed": (pl.col("end") - pl.col("end_before")).abs() >= NOTICEABLE,
        "added": was_late.is_null(),
        "dropped": is_late.is_null(),
    }
    return (
        after.join(before, on="order_id", how="full", suffix="_before", coalesce=True)
        .with_columns(
            customer=pl.coalesce("customer", "customer_before"),
            **{name: flag.fill_null(False) for name, flag in flags.items()},
        )
        .drop("customer_before")
        .filter(pl.any_horizontal(list(CHANGES)))
        .sort("order_id")
        .sort("became_late", "late_hours", *list(CHANGES)[1:], descending=True, nulls_last=True, maintain_order=True)
    )
