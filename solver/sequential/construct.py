"""Section 5.2: a first drawing plan. The least flexible orders choose their machine first."""

import numpy as np

from ..core.compiled import kernel
from ..core.plan import OPERATION, Plan, timetable
from ..core.problem import NONE, Problem, Records
from ..core.rules import changeover_seconds, finish, is_reassigned, setup_mm
from .parameters import Parameters, slack_horizon


def construct(problem: Problem, parameters: Parameters) -> Plan:
    """A plan of stage 1 alone. Each order's choice is its first combination on its machine."""
    d_min = np.minimum(problem.orders["d_min"], slack_horizon(problem))
    choice = problem.orders["first_combination"].copy()
    queue = _queue(problem, d_min)
    operations = np.zeros(len(queue), OPERATION)
    _assign(problem, parameters, d_min, queue, choice, operations)
    return timetable(problem, Plan(choice, operations))


def _queue(problem: Problem, d_min: Records) -> Records:
    """Pinned orders, then the others by their number of machines and by their mean slack."""
    drawable = problem.combinations[problem.combinations["machine"] != NONE]
    _, firsts = np.unique(drawable["order"].astype(np.int64) << 32 | drawable["machine"], return_index=True)
    drawings = drawable[firsts]
    machines = np.bincount(drawings["order"], minlength=len(d_min))
    mean_seconds = np.bincount(drawings["order"], drawings["draw_seconds"], len(d_min)) / np.maximum(machines, 1)
    urgency = np.where(machines == 1, d_min, d_min - mean_seconds)
    ranked = np.lexsort((urgency, machines))
    pinned = problem.pins["order"][problem.pins["lot"] == 0]
    return np.concatenate([pinned, ranked[(machines[ranked] > 0) & ~np.isin(ranked, pinned)]]).astype(np.int64)


@kernel
def _assign(
    problem: Problem, parameters: Parameters, d_min: Records, queue: Records, choice: Records, operations: Records
) -> None:
    free = problem.machines["available"].copy()
    last_mm = problem.machines["diameter_mm"].copy()
    mean_mm = last_mm.copy()
    counts = np.zeros(len(free))
    for position, index in enumerate(queue):
        order = problem.orders[index]
        least, chosen_end = np.inf, 0
        for row in range(order.first_combination, order.end_combination):
            combination = problem.combinations[row]
            machine = problem.machines[combination.machine]
            step_mm = setup_mm(last_mm[combination.machine], order.diameter_mm)
            seconds = combination.draw_seconds + changeover_seconds(machine, step_mm)
            end = finish(problem.stops, machine, max(free[combination.machine], order.release), seconds)
            selection_index = (
                parameters.w1 * setup_mm(mean_mm[combination.machine], order.diameter_mm)
                - parameters.w2 * order.priority * (d_min[index] - end)
                + problem.weights.reassignment * is_reassigned(order, combination)
            )
            if selection_index < least:
                least, chosen_end, choice[index] = selection_index, end, row
        chosen = problem.combinations[choice[index]].machine
        counts[chosen] += 1
        mean_mm[chosen] += (order.diameter_mm - mean_mm[chosen]) / counts[chosen]
        free[chosen], last_mm[chosen] = chosen_end, order.diameter_mm
        operations[position].order, operations[position].machine = index, chosen
