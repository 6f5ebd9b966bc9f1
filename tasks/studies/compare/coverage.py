"""Whether two plans are of the same work, without which their totals cannot be held against each other."""

from typing import NamedTuple

import polars as pl

from ....sql.runner import Tables


class Lateness(NamedTuple):
    late_orders: int
    late_hours: float
    """Times priority, as on the scorecard."""


class Coverage(NamedTuple):
    shared_orders: int
    only_before: int
    only_after: int
    same_as_of: bool
    before: Lateness
    """Of the shared orders."""
    after: Lateness

    @property
    def is_like_for_like(self) -> bool:
        return self.same_as_of and not self.only_before and not self.only_after


def coverage_of(before: Tables, after: Tables) -> Coverage:
    first, second = (
        run["results.orders"].filter(pl.col("status").is_in(["on_time", "late"])) for run in (before, after)
    )
    shared = first.join(second, on="order_id", how="semi"), second.join(first, on="order_id", how="semi")
    count = shared[0].height
    same_as_of = before["results.runs"]["as_of"].item() == after["results.runs"]["as_of"].item()
    return Coverage(count, first.height - count, second.height - count, same_as_of, *map(_lateness, shared))


def _lateness(orders: pl.DataFrame) -> Lateness:
    return Lateness(orders.filter(status="late").height, float((orders["late_hours"] * orders["priority"]).sum()))
