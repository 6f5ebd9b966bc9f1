"""How much a timed plan has of each measure, worked out from scratch."""

import numpy as np

from .plan import Plan, steps_of
from .problem import NONE, ByMeasure, Problem, Records
from .rules import machine_mark

HOUR, DAY = 3600, 86_400


def cost_of(problem: Problem, plan: Plan) -> float:
    return float(np.dot(problem.weights, amounts_of(problem, plan)))


def amounts_of(problem: Problem, plan: Plan) -> ByMeasure:
    orders, chosen, steps = problem.orders, problem.combinations[plan.choice], steps_of(problem, plan)
    lots = plan.operations[plan.operations["lot"] > 0]
    ends = ends_of(problem, plan)
    late_hours = np.maximum(0, ends - orders["due"]) / HOUR
    origins = chosen["location"][lots["order"]]
    amounts = ByMeasure(
        setup_mm=steps["setup_mm"].sum(),
        moves=((origins != NONE) & (origins != problem.machines["location"][lots["machine"]])).sum(),
        roller_mismatch=problem.roller_mismatch[chosen["fit"][lots["order"]], lots["machine"]].sum(),
        late_hours=(orders["priority"] * late_hours).sum(),
        reassignment=is_reassigned(orders, chosen).sum(),
        late_orders=(late_hours > 0).sum(),
        worst_late_hours=late_hours.max(initial=0),
        finish_days=ends.max(initial=0) / DAY,
        wip_tonne_days=_tonne_days(problem, plan, lots),
        changeover_hours=steps["changeover_seconds"].sum() / HOUR,
        changeover_cost=steps["changeover_cost"].sum(),
        changed_orders=is_changed(problem, plan).sum(),
    )
    return ByMeasure._make(map(float, amounts))


def ends_of(problem: Problem, plan: Plan) -> Records:
    """By order, when its last operation ends."""
    ends = problem.orders["begun_end"].copy()
    np.maximum.at(ends, plan.operations["order"], plan.operations["end"])
    return ends


def is_reassigned(orders: Records, combinations: Records) -> Records:
    before, now = orders["machine_in_force"], combinations["machine"]
    return (before != NONE) & (now != before)


def is_changed(problem: Problem, plan: Plan) -> Records:
    """By order, whether it is made in another way than in the plan in force."""
    before = problem.orders["combination_in_force"]
    return (before != NONE) & ((plan.choice != before) | (bunchers_of(plan) != problem.orders["bunchers_in_force"]))


def bunchers_of(plan: Plan) -> Records:
    """By order, the sum of the `machine_mark` of each of its lots."""
    lots, marks = plan.operations[plan.operations["lot"] > 0], np.zeros(len(plan.choice), np.uint64)
    np.add.at(marks, lots["order"], machine_mark(lots["machine"]))
    return marks


def _tonne_days(problem: Problem, plan: Plan, lots: Records) -> float:
    drawings, drawn = plan.operations[plan.operations["lot"] == 0], problem.orders["drawn"].copy()
    drawn[drawings["order"]] = drawings["end"]
    tonnes = problem.orders["tonnes"] / np.maximum(1, problem.combinations["lots"][plan.choice])
    return (tonnes[lots["order"]] * np.maximum(0, lots["start"] - drawn[lots["order"]])).sum() / DAY
