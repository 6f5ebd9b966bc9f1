"""The least that any plan has of each measure, whatever it spends on the others."""

import numpy as np

from ..core.measures import DAY, HOUR
from ..core.problem import NO_WEIGHTS, NONE, ByMeasure, Problem, Records
from .alone import plan_alone
from .priced_plant import free_of_charge
from .remainder import Remainder

ORDERS_OWN = ("moves", "roller_mismatch", "reassignment", "changeover_hours", "changed_orders")
"""Measures of which an order's share does not depend on time."""


def earliest_ends(problem: Problem) -> Records:
    """The earliest that each order can end at any cost: its best plan when it is overdue and only lateness counts."""
    orders = problem.orders.copy()
    orders["due"], orders["priority"] = 0, 1
    rushed = problem._replace(orders=orders, weights=NO_WEIGHTS._replace(late_hours=float(HOUR)))
    return plan_alone(free_of_charge(rushed))["end"]


def least_amounts(remainder: Remainder, ends: Records) -> ByMeasure:
    """`ends` are the orders' earliest."""
    problem = remainder.problem
    late_hours = np.maximum(0, ends - problem.orders["due"]) / HOUR
    amounts = NO_WEIGHTS._replace(
        setup_mm=_least_travel_mm(problem),
        late_hours=problem.orders["priority"] @ late_hours,
        late_orders=(late_hours > 0).sum(),
        worst_late_hours=late_hours.max(initial=0),
        finish_days=max(ends.max(initial=0), *even_loads(problem)) / DAY,
        **{term: _least_alone(problem, term) for term in ORDERS_OWN},
    )
    return ByMeasure._make(
        float(least + np.sum(remainder.pinned.get(term, 0))) for term, least in amounts._asdict().items()
    )


def even_loads(problem: Problem) -> tuple[float, float]:
    """The seconds that each stage takes if every order gets its quickest machine and all share the work evenly."""
    orders, combinations = problem.orders, problem.combinations
    routed = orders["end_routing"] > orders["first_routing"]
    drawing = np.minimum.reduceat(combinations["draw_seconds"], orders["first_combination"])
    bunching = np.minimum.reduceat(problem.routings["seconds"], orders["first_routing"][routed])
    has_lots = combinations["lots"][orders["first_combination"][routed]] > 0
    machines = np.maximum(1, np.bincount(problem.machines["stage"], minlength=3))
    return drawing.sum() / machines[1], bunching[has_lots].sum() / machines[2]


def _least_alone(problem: Problem, term: str) -> float:
    return plan_alone(free_of_charge(problem._replace(weights=NO_WEIGHTS._replace(**{term: 1.0}))))["cost"].sum()


def _least_travel_mm(problem: Problem) -> float:
    """To the order that is furthest from all its machines, or over all the orders that have but one machine."""
    combinations, firsts = problem.combinations, problem.orders["first_combination"]
    machines, diameters = combinations["machine"], problem.orders["diameter_mm"]
    present = np.where(machines == NONE, 0, problem.machines["diameter_mm"][machines])
    distances = np.where(present > 0, abs(diameters[combinations["order"]] - present), 0)
    only = np.where(machines[firsts] == machines[problem.orders["end_combination"] - 1], machines[firsts], NONE)
    travel = 0.0
    for machine in np.unique(only[only != NONE]):
        forced, now = diameters[only == machine], problem.machines["diameter_mm"][machine]
        travel += np.ptp(forced) + (now > 0) * min(abs(forced.min() - now), abs(forced.max() - now))
    return max(travel, np.minimum.reduceat(distances, firsts).max(initial=0))
