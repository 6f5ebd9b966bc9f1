"""Property 9: draw as late as the bunching plan allows, so that less copper waits between the stages."""

import numpy as np

from ..compiling import kernel
from .locks import fixed_rows, is_pinned
from .plan import Plan, steps_of
from .problem import NEVER, Problem, Records
from .roster import Roster, book, last_slot, setter_seconds
from .rules import carrying_seconds, finish, first_up, rewind, still_to_draw
from .setters import booked_roster


def delay_drawing(problem: Problem, plan: Plan, buffer_seconds: int) -> Plan:
    """The same plan with drawing moved later, and no measure worse. Pinned and fixed drawing stays where it is."""
    operations = plan.operations.copy()
    # Finished goods hold no work in progress; they give way only to let earlier drawing follow.
    sold_as_drawn = np.minimum(problem.orders["due"] - buffer_seconds, operations["end"].max(initial=0))
    latest_ends = np.where(problem.combinations["lots"][plan.choice] == 0, sold_as_drawn, NEVER)
    is_locked = is_pinned(problem, operations)
    is_locked[fixed_rows(problem, operations)] = True
    latest_ends[operations["order"][is_locked & (operations["lot"] == 0)]] = 0
    delayed, steps = Plan(plan.choice, operations), steps_of(problem, plan)
    next_starts = np.full(len(problem.machines), NEVER)
    _delay(problem, delayed, steps, booked_roster(problem, plan, steps), buffer_seconds, latest_ends, next_starts)
    return delayed


@kernel
def _delay(
    problem: Problem,
    plan: Plan,
    steps: Records,
    roster: Roster,
    buffer_seconds: int,
    latest_ends: Records,
    next_starts: Records,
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
                start = first_up(problem.stops, machine, rewind(problem.stops, machine, end, seconds))
                setting = setter_seconds(problem, operation.machine, steps[index].changeover_seconds)
                if setting:
                    book(problem, roster, operation.machine, setting, operation.start, -1)
                    start = last_slot(problem, roster, operation.machine, setting, operation.start, start)
                    book(problem, roster, operation.machine, setting, start, 1)
                operation.start = operation.not_before = start
                operation.end = finish(problem.stops, machine, start, seconds)
            next_starts[operation.machine] = operation.start
