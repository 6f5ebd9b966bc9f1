"""Property 9: draw as late as the bunching plan allows, so that less copper waits between the stages."""

import numpy as np

from .compiled import kernel
from .plan import Plan
from .problem import NEVER, Problem, Records
from .rules import changeover_seconds, finish, first_up, rewind, setup_mm, still_to_draw


def delay_drawing(problem: Problem, plan: Plan, buffer_seconds: int) -> Plan:
    """The same plan at the same cost, with drawing moved later. Pinned drawing stays where it is."""
    delayed = Plan(plan.choice, plan.operations.copy())
    _delay(problem, delayed, _latest_ends(problem, plan, buffer_seconds))
    return delayed


@kernel
def _latest_ends(problem: Problem, plan: Plan, buffer_seconds: int) -> Records:
    latest = np.full(len(problem.orders), NEVER)
    done = 0
    for operation in plan.operations:
        done = max(done, operation.end)
    for operation in plan.operations:
        combination = problem.combinations[plan.choice[operation.order]]
        if combination.lots == 0:
            # Finished goods hold no work in progress; they give way only to let earlier drawing follow.
            latest[operation.order] = min(problem.orders[operation.order].due - buffer_seconds, done)
        elif operation.lot > 0 and combination.draw_seconds > 0:
            machine, ahead = problem.machines[combination.machine], still_to_draw(problem, combination, operation.lot)
            needed = finish(problem.stops, machine, operation.start - buffer_seconds, ahead)
            latest[operation.order] = min(latest[operation.order], needed)
    for pin in problem.pins:
        latest[pin.order] = 0
    return latest


@kernel
def _delay(problem: Problem, plan: Plan, latest_ends: Records) -> None:
    seconds: Records = np.zeros(len(problem.orders), np.int64)
    diameter_mm = problem.machines["diameter_mm"].copy()
    for operation in plan.operations:
        if operation.lot == 0:
            step_mm = setup_mm(diameter_mm[operation.machine], problem.orders[operation.order].diameter_mm)
            diameter_mm[operation.machine] = problem.orders[operation.order].diameter_mm
            changeover = changeover_seconds(problem.machines[operation.machine], step_mm)
            seconds[operation.order] = problem.combinations[plan.choice[operation.order]].draw_seconds + changeover
    next_start: Records = np.full(len(problem.machines), NEVER)
    for operation in plan.operations[::-1]:
        if operation.lot == 0:
            machine = problem.machines[operation.machine]
            end = min(latest_ends[operation.order], next_start[operation.machine])
            if end > operation.end:
                start = rewind(problem.stops, machine, end, seconds[operation.order])
                operation.start = first_up(problem.stops, machine, start)
                operation.end = finish(problem.stops, machine, start, seconds[operation.order])
            next_start[operation.machine] = operation.start
