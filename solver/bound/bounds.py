"""All the bounds of a problem, within a budget of time."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..core.example import example
from ..core.problem import ByMeasure, Problem, Records
from .alone import plan_alone
from .lagrangian import lagrangian_bound
from .least_amounts import earliest_ends, least_amounts
from .priced_plant import free_of_charge
from .remainder import Remainder, with_fixed_starts_as_releases, without_pins

EFFORT_PER_SECOND = 70e6
"""Steps that one core takes in a second, roughly. Counting steps, not seconds, makes every run give the same bound."""
LEAST_EFFORT = 10
"""In times that of planning each order alone. With less, no prices are searched for."""


class Bounds(NamedTuple):
    alone: float
    """Each order has the plant to itself, after the pinned work."""
    lagrangian: float | None
    """With setups, changeovers and capacity. None if the budget is too small for it."""
    earliest_ends: Records
    """By order: no plan ends it sooner."""
    least_costs: Records
    """By order: no plan makes it for less, setups and changeovers aside."""
    least_amounts: ByMeasure


def lower_bounds(problem: Problem, seconds: float) -> Bounds:
    """They hold for every plan, whether or not it keeps within the limits."""
    remainder, weights = _remainder(problem), problem.weights
    plant = free_of_charge(remainder.problem)
    alone, ends = plan_alone(plant), earliest_ends(remainder.problem)
    least = least_amounts(remainder, ends)
    beside_orders = weights.worst_late_hours * least.worst_late_hours + weights.finish_days * least.finish_days
    beside_orders += float(sum(getattr(weights, term) * amounts.sum() for term, amounts in remainder.pinned.items()))
    # Looking up stops makes each step slower by about half.
    effort, lagrangian = seconds * EFFORT_PER_SECOND / (1.5 if len(problem.stops) else 1), None
    if len(problem.orders) and effort > LEAST_EFFORT * (plant.effort[0] + len(problem.combinations)):
        lagrangian = beside_orders + max(0.0, lagrangian_bound(plant, alone, effort))
    least_costs = alone["cost"] + _pinned_costs(remainder)
    return Bounds(beside_orders + float(alone["cost"].sum()), lagrangian, ends, least_costs, least)


def combination_floors(problem: Problem) -> Records:
    """By combination, a cost that its order cannot beat with it, setups and changeovers aside."""
    remainder = _remainder(problem)
    plan_alone(plant := free_of_charge(remainder.problem), margin=np.inf)
    return plant.ways["floor"] + _pinned_costs(remainder)[problem.combinations["order"]]


@cache
def load_kernels(with_prices: bool = True) -> None:
    """Compile the bounds, or read them from the cache. A budget of no seconds needs only those without prices."""
    lower_bounds(example()[0], 0.01 * with_prices)


def _remainder(problem: Problem) -> Remainder:
    remainder = without_pins(problem)
    return remainder._replace(problem=with_fixed_starts_as_releases(remainder.problem))


def _pinned_costs(remainder: Remainder) -> Records:
    costs = np.zeros(len(remainder.problem.orders))
    for term in ("moves", "roller_mismatch", "reassignment"):
        costs += getattr(remainder.problem.weights, term) * remainder.pinned.get(term, 0)
    return costs
