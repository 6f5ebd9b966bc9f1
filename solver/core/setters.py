"""What a timed plan asks of the setters, and how long it waits for them."""

import numpy as np

from ..compiling import kernel
from .plan import Plan, number_lots_by_start, steps_of
from .problem import Problem, Records, record
from .roster import Roster, book, clear, last_slot, new_roster, setter_seconds
from .rules import finish, first_up, lot_arrival

CALL = record(
    seconds=np.int64,  # of a setter's work; 0 for an operation that needs none
    end=np.int64,  # of the changeover
    wait=np.int64,  # by the clock, up to its start
)


def booked_roster(problem: Problem, plan: Plan, steps: Records) -> Roster:
    roster = new_roster(problem, plan.operations["machine"])
    _book_all(problem, plan, steps, roster)
    return roster


def calls_of(problem: Problem, plan: Plan) -> Records:
    """By operation. Its wait goes back to when it was ready, or to the last time at which it could have had a setter.

    So it is told from the times alone, and a drawing that is put off on purpose does not count as waiting meanwhile.
    """
    plan, calls, steps = number_lots_by_start(plan), np.zeros(len(plan.operations), CALL), steps_of(problem, plan)
    drawings, drawn = plan.operations[plan.operations["lot"] == 0], problem.orders["drawn"].copy()
    drawn[drawings["order"]] = drawings["end"]
    _call(problem, plan, steps, booked_roster(problem, plan, steps), problem.machines["available"].copy(), drawn, calls)
    return calls


@kernel
def _book_all(problem: Problem, plan: Plan, steps: Records, roster: Roster) -> None:
    clear(problem, roster)
    for index, operation in enumerate(plan.operations):
        seconds = setter_seconds(problem, operation.machine, steps[index].changeover_seconds)
        book(problem, roster, operation.machine, seconds, operation.start, 1)


@kernel
def _call(
    problem: Problem, plan: Plan, steps: Records, roster: Roster, free: Records, drawn: Records, calls: Records
) -> None:
    for index, operation in enumerate(plan.operations):
        call, machine, start = calls[index], operation.machine, operation.start
        ready = problem.orders[operation.order].release
        if operation.lot > 0:
            combination = problem.combinations[plan.choice[operation.order]]
            ready = lot_arrival(problem, combination, drawn[operation.order], operation.lot, machine)
        ready, free[machine] = max(ready, free[machine]), operation.end
        call.seconds = setter_seconds(problem, machine, steps[index].changeover_seconds)
        if call.seconds:
            call.end = finish(problem.stops, problem.machines[machine], start, call.seconds)
            book(problem, roster, machine, call.seconds, start, -1)
            since = 1 + last_slot(problem, roster, machine, call.seconds, ready, start - 1)
            call.wait = max(0, start - first_up(problem.stops, problem.machines[machine], since))
            book(problem, roster, machine, call.seconds, start, 1)
