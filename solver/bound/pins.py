"""Takes pinned work out of a problem. Its earliest times are known: it runs first and waits only for pinned work."""

from typing import NamedTuple

import numpy as np

from ..core.measures import cost_of
from ..core.plan import OPERATION, Plan, timetable
from ..core.problem import NO_WEIGHTS, NONE, Problem, Records
from ..core.rules import is_reassigned, lot_cost, lot_ready


class Remainder(NamedTuple):
    problem: Problem
    """The work that is not pinned, in the same rows. An order whose drawing is pinned has become stock."""
    pinned_end: Records
    """By order, when its pinned work ends; 0 if it has none."""
    order_costs: Records
    """By order, what its pinned work costs, setups aside."""
    setup_cost: float


def without_pins(problem: Problem) -> Remainder:
    """No plan costs less than the pinned work plus the best plan for the remainder."""
    pinned = np.zeros(len(problem.pins), OPERATION)
    pinned["order"], pinned["machine"] = problem.pins["order"], problem.pins["machine"]
    # Under overlap, any of an order's lots may turn out to be its first.
    pinned["lot"] = np.minimum(1, problem.pins["lot"])
    pinned_end = np.zeros(len(problem.orders), np.int64)
    order_costs = np.zeros(len(problem.orders))
    if not len(pinned):
        return Remainder(problem, pinned_end, order_costs, 0.0)

    # An order's combinations all agree with its pins, so any of them gives the same times.
    plan = timetable(problem, Plan(problem.orders["first_combination"].copy(), pinned))
    pinned = plan.operations
    np.maximum.at(pinned_end, pinned["order"], pinned["end"])
    rest = problem._replace(
        orders=problem.orders.copy(),
        machines=_machines_after(problem, pinned),
        combinations=problem.combinations.copy(),
        routings=problem.routings.copy(),
        pins=problem.pins[:0],
    )
    for index in np.unique(pinned["order"]):
        operations = pinned[pinned["order"] == index]
        order_costs[index] = _pinned_cost(problem, index, operations)
        _take_out(rest, index, operations)
    setups_only = problem._replace(weights=NO_WEIGHTS._replace(setup_mm=problem.weights.setup_mm))
    return Remainder(rest, pinned_end, order_costs, cost_of(setups_only, plan))


def _machines_after(problem: Problem, pinned: Records) -> Records:
    machines = problem.machines.copy()
    for operation in pinned:
        machine = machines[operation["machine"]]
        machine["available"] = operation["end"]
        if operation["lot"] == 0:
            machine["diameter_mm"] = problem.orders[operation["order"]]["diameter_mm"]
    return machines


def _pinned_cost(problem: Problem, index: int, operations: Records) -> float:
    order = problem.orders[index]
    combination = problem.combinations[order["first_combination"]]
    cost = problem.weights.late_hours * order["priority"] * max(0, operations["end"].max() - order["due"]) / 3600
    for operation in operations:
        if operation["lot"] == 0:
            cost += problem.weights.reassignment * is_reassigned(order, combination)
        else:
            cost += lot_cost(problem, combination, operation["machine"])
    return cost


def _take_out(rest: Problem, index: int, operations: Records) -> None:
    order = rest.orders[index]
    combinations = rest.combinations[order["first_combination"] : order["end_combination"]]
    lots = int((operations["lot"] > 0).sum())
    for drawn in operations["end"][operations["lot"] == 0]:
        waiting = combinations[combinations["lots"] > lots]
        order["release"] = min((lot_ready(rest, one, drawn, 1) for one in waiting), default=drawn)
    # Lateness up to the end of the pinned work is paid already.
    order["due"] = max(order["due"], operations["end"].max())
    order["machine_in_force"] = NONE
    combinations["machine"], combinations["draw_seconds"] = NONE, 0
    if lots:
        rest.routings["seconds"][order["first_routing"] : order["end_routing"]] *= 1 - lots / combinations["lots"][0]
        combinations["lots"] -= lots
