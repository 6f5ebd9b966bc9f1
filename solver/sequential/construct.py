"""Section 5.2: a first drawing plan. The least flexible orders choose their machine first."""

import numpy as np

from ..compiling import kernel
from ..core.booking import draw_after
from ..core.plan import OPERATION, Plan
from ..core.problem import NONE, Problem, Records, record
from ..core.rules import is_reassigned, setup_mm
from .parameters import Parameters
from .rules import penalty

BOOKED = record(free=np.int64, last=np.int64, mean_mm=np.float64, count=np.int64)


def construct(problem: Problem, parameters: Parameters) -> Plan:
    """An untimed plan of stage 1 alone. Each order's choice is its first combination on its machine."""
    queue, booked = _queue(problem), np.zeros(len(problem.machines), BOOKED)
    booked["free"], booked["mean_mm"] = problem.machines["available"], problem.machines["diameter_mm"]
    booked["last"] = len(problem.orders) + np.arange(len(booked))
    plan = Plan(problem.orders["first_combination"].copy(), np.zeros(len(queue), OPERATION))
    plan.operations["order"] = queue
    _assign(problem, parameters, booked, plan)
    return plan


def _queue(problem: Problem) -> Records:
    """Pinned orders, then the others by their number of machines and by their mean slack."""
    d_min = problem.orders["d_min"]
    drawable = problem.combinations[problem.combinations["machine"] != NONE]
    _, firsts = np.unique(drawable["order"].astype(np.int64) << 32 | drawable["machine"], return_index=True)
    drawings = drawable[firsts]
    machines = np.bincount(drawings["order"], minlength=len(d_min))
    mean_seconds = np.bincount(drawings["order"], drawings["draw_seconds"], len(d_min)) / np.maximum(machines, 1)
    urgency = np.where(machines == 1, d_min, d_min - mean_seconds)
    ranked = np.lexsort((urgency, machines))
    pinned = problem.pins["order"][problem.pins["lot"] == 0]
    return np.concatenate([pinned, ranked[(machines[ranked] > 0) & ~np.isin(ranked, pinned)]])


@kernel
def _assign(problem: Problem, parameters: Parameters, booked: Records, plan: Plan) -> None:
    """Fig. 5.6: each operation in turn goes last on the machine with the least selection index."""
    for position in range(len(plan.operations)):
        operation = plan.operations[position]
        order, least = problem.orders[operation.order], np.inf
        for row in range(order.first_combination, order.end_combination):
            combination = problem.combinations[row]
            line = booked[combination.machine]
            end, step = draw_after(problem, combination, line.last, line.free)
            selection_index = (
                parameters.w1 * setup_mm(line.mean_mm, order.diameter_mm)
                - parameters.w2 * order.priority * (order.d_min - end)
                + problem.weights.reassignment * is_reassigned(order, combination)
                + penalty(problem, end, step)
            )
            if selection_index < least:
                least, operation.end, operation.machine = selection_index, end, combination.machine
                plan.choice[operation.order] = row
        line = booked[operation.machine]
        line.free, line.last, line.count = operation.end, operation.order, line.count + 1
        line.mean_mm += (order.diameter_mm - line.mean_mm) / line.count
