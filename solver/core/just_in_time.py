"""Property 9: draw as late as the bunching plan allows, so that less copper waits between the stages."""

import numpy as np

from ..compiling import kernel
from .locks import fixed_rows, is_pinned
from .plan import Plan, steps_of
from .problem import NEVER, Problem, Records
from .rules import carrying_seconds, finish, first_up, rewind, still_to_draw


def delay_drawing(problem: Problem, plan: Plan, buffer_seconds: int) -> Plan:
    """The same plan with drawing moved later, and no measure worse. Pinned and fixed drawing stays where it is."""
    operations = plan.operations.copy()
    # Finished goods hold no work in progress; they give way only to let earlier drawing follow.
    sold_as_drawn = np.minimum(problem.orders["due"] - buffer_seconds, operations["end"].max(initial=0))
    latest_ends = np.where(problem.combinations["lots"][plan.choice] == 0, sold_as_drawn, NEVER)
    is_locked = is_pinned(problem, operations)
    is_locked[fixed_rows(problem, operations)] = True
    latest_ends[operations["order"][is_locked & (operations["lot"] == 0)]] = 0
    delayed = Plan(plan.choice, operations)
    _delay(
        problem, delayed, steps_of(problem, plan), buffer_seconds, latest_ends, np.full(len(problem.machines), NEVER)
    )
    return delayed


@kernel
def _delay(
    problem: Problem, plan: Plan, steps: Records, buffer_seconds: int, latest_ends: Records, next_starts: Records
) -> None:
    for operation in plan.operations:
        combination = problem.combinations[plan.choice[operation.order]]
        if operation.lot > 0 and combination.draw_seconds > 0:
            taken = operation.start - buffer_seconds - carrying_seconds(problem, combination, operation.machine)
            ahead = still_to_draw(problem, combination, operation.lot)
            needed = finish(problem.stops, problem.machines[combination.machine], taken, ahead)
            latest_ends[operation.order] = min(latest_ends[operation.order], needed)
    for index in range(len(steps) - 1, -1, -1):
        operation = plan.operations[index]
        if operation.lot == 0:
            machine, seconds = problem.machines[operation.machine], steps[index].seconds
            end = min(latest_ends[operation.order], next_starts[operation.machine])
            if end > operation.end:
                start = rewind(problem.stops, machine, end, seconds)
                operation.start = operation.not_before = first_up(problem.stops, machine, start)
                operation.end = finish(problem.stops, machine, start, seconds)
            next_starts[operation.machine] = operation.start
