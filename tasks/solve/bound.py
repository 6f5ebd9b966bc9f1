"""Bound the cost of every plan, each of its measures, and each order's lateness."""

import numpy as np
import polars as pl

from ...schemas.settings import Settings
from ...solver.bound import lower_bounds
from ...solver.core.problem import ByMeasure
from ...sql.runner import Tables
from .problem import Planning

SHARE_OF_SEARCH = 0.1
SECONDS_PER_ORDER = 0.004
LEAST_SECONDS = 0.5
"""More than four seconds for a thousand orders, or than half a second for a few, hardly raises the bound."""


def bound(planning: Planning, settings: Settings) -> Tables:
    """`balanced` shows no gap, so it gets only the bounds that take no search."""
    orders = planning.problem.orders
    seconds = min(SHARE_OF_SEARCH * settings.seconds, max(LEAST_SECONDS, SECONDS_PER_ORDER * len(orders)))
    bounds = lower_bounds(planning.problem, seconds if settings.goal == "cost" else 0)
    by_method = pl.DataFrame({"method": ["alone", "lagrangian"], "lower_bound": [bounds.alone, bounds.lagrangian]})
    by_order = pl.DataFrame(
        {
            "order_id": pl.Series(planning.order_ids, dtype=pl.String),
            "earliest_end": bounds.earliest_ends,
            "unavoidable_late_hours": np.maximum(0, bounds.earliest_ends - orders["due"]) / 3600,
            "least_cost": bounds.least_costs,
        }
    )
    return {
        "results.measure_bounds": pl.DataFrame({"term": ByMeasure._fields, "least_amount": list(bounds.least_amounts)}),
        "results.bounds": by_method.drop_nulls(),
        "results.order_bounds": by_order.with_columns(planning.time("earliest_end")),
    }
