"""The orders that moved, became late, came or went between two plans."""

import polars as pl

from ....sql.database import RunDatabase
from ....sql.runner import Tables, source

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
    ways = pl.concat([_ways(before).with_columns(is_final=False), _ways(after).with_columns(is_final=True)])
    return (
        RunDatabase({"reasons.ways": ways})
        .query(source("reasons.differences"))
        .filter(pl.any_horizontal(list(CHANGES)))
        .with_columns(pl.coalesce("customer", "customer_before"))
        .drop("is_final", "is_final_before", "order_id_before", "customer_before")
        .sort("order_id")
        .sort("became_late", "late_hours", *list(CHANGES)[1:], descending=True, nulls_last=True, maintain_order=True)
    )


def count_changes(changes: pl.DataFrame) -> dict[str, int]:
    return {name: int(changes[name].sum()) for name in CHANGES}


def _ways(run: Tables) -> pl.DataFrame:
    machines = pl.col("machine_id")
    late_seconds = (pl.col("end") - pl.col("due")).dt.total_seconds()
    return (
        run["results.operations"]
        .group_by("order_id")
        .agg(
            drawing_machine_id=machines.filter(pl.col("stage") == 1).min(),
            bunchers=machines.filter(pl.col("stage") == 2).sort(),
            end=pl.col("end").max(),
        )
        .join(run["results.orders"].select("order_id", "customer", "due"), on="order_id")
        .with_columns(late_hours=late_seconds.fill_null(0).clip(lower_bound=0) / 3600)
        .drop("due")
    )
