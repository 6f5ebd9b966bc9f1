"""Bound the cost of every plan, and each order's lateness."""

import numpy as np
import polars as pl

from ...schemas.settings import Settings
from ...solver.bound import lower_bounds
from ...sql.runner import Tables
from .problem import Planning

SHARE_OF_SEARCH = 0.05
SECONDS_PER_ORDER = 0.001
LEAST_SECONDS = 0.5
"""More than a second for a thousand orders, or than half a second for a few, hardly raises the bound."""


def bound(planning: Planning, settings: Settings) -> Tables:
    orders = planning.problem.orders
    useful_seconds = max(LEAST_SECONDS, SECONDS_PER_ORDER * len(orders))
    bounds = lower_bounds(planning.problem, min(useful_seconds, SHARE_OF_SEARCH * settings.seconds))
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
        "results.bounds": by_method.drop_nulls(),
        "results.order_bounds": by_order.with_columns(planning.time("earliest_end")),
    }
