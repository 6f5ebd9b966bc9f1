"""Takes pinned work out of a problem. Its earliest times are known: it runs first and waits only for pinned work."""

from typing import NamedTuple

import numpy as np

from ..core.measures import HOUR, is_reassigned
from ..core.plan import OPERATION, Plan, earliest_times, steps_of
from ..core.problem import NONE, Problem, Record, Records
from ..core.rules import rewind


class Remainder(NamedTuple):
    problem: Problem
    """The work that is not pinned, in the same rows. Pinned work looks like work that has begun."""
    pinned: dict[str, Records]
    """By measure and order, what the pinned work adds. Lateness and changed orders are left to `problem`."""


def without_pins(problem: Problem) -> Remainder:
    """No plan costs less than the pinned work plus the best plan for the remainder."""
    if not len(problem.pins):
        return Remainder(problem, {})
    pinned = np.zeros(len(problem.pins), OPERATION)
    pinned["order"], pinned["machine"] = problem.pins["order"], problem.pins["machine"]
    # Under overlap, any of an order's lots may turn out to be its first.
    pinned["lot"] = np.minimum(1, problem.pins["lot"])
    # An order's combinations all agree with its pins, so any of them gives the same times.
    plan = earliest_times(problem.without_crews(), Plan(problem.orders["first_combination"].copy(), pinned))
    rest = _after_on_machines(problem, plan.operations)._replace(
        orders=problem.orders.copy(),
        combinations=problem.combinations.copy(),
        routings=problem.routings.copy(),
        pins=problem.pins[:0],
    )
    for index in np.unique(pinned["order"]):
        _take_out(rest, index, plan.operations[pinned["order"] == index])
    return Remainder(rest, _pinned_amounts(problem, plan))


def with_fixed_starts_as_releases(problem: Problem) -> Problem:
    """Nothing starts before its fixed start. That it should start no later is left out."""
    orders, fixed, is_lot = problem.orders.copy(), problem.fixed, problem.fixed["lot"] > 0
    np.maximum.at(orders["release"], fixed["order"][~is_lot], fixed["start"][~is_lot])
    np.maximum.at(orders["begun_end"], fixed["order"][is_lot], fixed["start"][is_lot])
    return problem._replace(orders=orders, fixed=fixed[:0])


def _after_on_machines(problem: Problem, pinned: Records) -> Problem:
    machines, values = problem.machines.copy(), problem.changeovers.values.copy()
    for _, end, _, order, lot, machine in pinned.tolist():
        machines["available"][machine] = end
        if lot == 0:
            machines["diameter_mm"][machine] = problem.orders["diameter_mm"][order]
        if len(values):
            values[:, len(problem.orders) + machine] = values[:, order]
    return problem._replace(machines=machines, changeovers=problem.changeovers._replace(values=values))


def _take_out(rest: Problem, index: int, pinned: Records) -> None:
    order, lots = rest.orders[index], int((pinned["lot"] > 0).sum())
    combinations = rest.combinations[order["first_combination"] : order["end_combination"]]
    order["begun_end"] = max(order["begun_end"], pinned["end"].max())
    for drawing in pinned[pinned["lot"] == 0]:
        order["drawn"], order["running_on"], order["machine_in_force"] = drawing["end"], drawing["machine"], NONE
        order["running_seconds"] = combinations["draw_seconds"][0]
        combinations["machine"], combinations["draw_seconds"] = NONE, 0
    if lots:
        all_lots = combinations["lots"][0]
        rest.routings["seconds"][order["first_routing"] : order["end_routing"]] *= 1 - lots / all_lots
        combinations["lots"] -= lots
        # Under overlap the pinned lots may be the last to start, so the others wait only for the first share.
        if rest.overlap:
            _draw_first_share(rest, order, all_lots)


def _draw_first_share(rest: Problem, order: Record, lots: int) -> None:
    if seconds := order["running_seconds"] * (lots - 1) // lots:
        order["drawn"] = max(0, rewind(rest.stops, rest.machines[order["running_on"]], order["drawn"], seconds + 1))
    order["running_seconds"] = 0


def _pinned_amounts(problem: Problem, plan: Plan) -> dict[str, Records]:
    orders, machines, is_lot = plan.operations["order"], plan.operations["machine"], plan.operations["lot"] > 0
    chosen, steps = problem.combinations[plan.choice[orders]], steps_of(problem, plan)
    is_away = (chosen["location"] != NONE) & (chosen["location"] != problem.machines["location"][machines])
    mismatch = np.zeros(len(orders))
    mismatch[is_lot] = problem.roller_mismatch[chosen["fit"][is_lot], machines[is_lot]]
    by_operation = {
        "setup_mm": steps["setup_mm"],
        "moves": is_lot & is_away,
        "roller_mismatch": mismatch,
        "reassignment": ~is_lot & is_reassigned(problem.orders[orders], chosen),
        "changeover_hours": steps["changeover_seconds"] / HOUR,
        "changeover_cost": steps["changeover_cost"],
    }
    return {term: np.bincount(orders, amounts, len(problem.orders)) for term, amounts in by_operation.items()}
