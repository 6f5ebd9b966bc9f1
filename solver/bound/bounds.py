"""Both bounds of a problem, within a budget of time."""

from typing import NamedTuple

import numpy as np

from ..core.problem import Problem, Records
from .alone import earliest_ends, plan_alone
from .lagrangian import lagrangian_bound
from .pins import without_pins
from .priced_plant import free_of_charge

EFFORT_PER_SECOND = 70e6
"""Steps that one core takes in a second, roughly. Counting steps, not seconds, makes every run give the same bound."""


class Bounds(NamedTuple):
    alone: float
    """Each order has the plant to itself, after the pinned work."""
    lagrangian: float | None
    """With setups and capacity. None if the budget is too small for it."""
    earliest_ends: Records
    """By order: no plan ends it sooner."""
    least_costs: Records
    """By order: no plan makes it for less, setups aside."""


def lower_bounds(problem: Problem, seconds: float) -> Bounds:
    remainder = without_pins(problem)
    plant = free_of_charge(remainder.problem)
    alone = plan_alone(plant, 0.0)
    least_costs = remainder.order_costs + alone.floors[alone.choice]
    # Looking up stops makes each step about twice as slow.
    effort = seconds * EFFORT_PER_SECOND / (2 if len(problem.stops) else 1)
    lagrangian = None
    if len(problem.orders) and effort > 10 * (plant.effort[0] + len(problem.combinations)):
        pinned_cost = remainder.setup_cost + float(remainder.order_costs.sum())
        lagrangian = pinned_cost + max(0.0, lagrangian_bound(plant, alone, effort))
    return Bounds(
        alone=remainder.setup_cost + float(least_costs.sum()),
        lagrangian=lagrangian,
        earliest_ends=np.maximum(remainder.pinned_end, earliest_ends(remainder.problem)),
        least_costs=least_costs,
    )
