"""A plan and its earliest timetable."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..compiling import kernel
from .booking import drawing_step, lot_step
from .problem import NEVER, Problem, Records, record
from .roster import Roster, book, clear, first_slot, new_roster, setter_seconds
from .rules import bunching_seconds, finish, lot_arrival
from .urgency import most_urgent_first

OPERATION = record(
    start=np.int64,
    end=np.int64,
    not_before=np.int64,  # a fixed start, or a drawing that is put off so that its wire waits less
    order=np.int32,
    lot=np.int32,  # 0 for the drawing
    machine=np.int32,
)
STEP = record(
    setup_mm=np.float64,
    changeover_seconds=np.float64,
    changeover_cost=np.float64,
    seconds=np.int64,  # of the whole operation, changeover included
    after=np.int64,  # the subject that it follows
)


class Plan(NamedTuple):
    choice: Records
    """For each order, its row of `Problem.combinations`, as int32."""
    operations: Records
    """Each machine's operations are listed in the order in which it runs them."""


def untimed(rows: Iterable[tuple[int, ...]]) -> Records:
    """Operations from their order, lot and machine."""
    return np.array([(0, 0, 0, *row) for row in rows], OPERATION)


def most_lots(problem: Problem) -> Records:
    """For each order, the most lots that any plan gives it."""
    return np.maximum.reduceat(problem.combinations["lots"], problem.orders["first_combination"]).astype(np.int64)


def steps_of(problem: Problem, plan: Plan) -> Records:
    """For each operation, what it takes after the one before it on its machine."""
    steps = np.zeros(len(plan.operations), STEP)
    _take_steps(problem, plan, steps, len(problem.orders) + np.arange(len(problem.machines)))
    return steps


def timetable(problem: Problem, plan: Plan) -> Plan:
    """The same choices and sequences, with every operation as early as the rules and its `not_before` allow.

    Where a crew cannot serve all at once, the most urgent changeover goes first. No wait is written into `not_before`.
    """
    timed = earliest_times(problem, plan)
    # A lot that starts while an earlier one is being carried takes its turn, and leaves it a later share of the run.
    while problem.overlap and problem.transport_seconds and ((turns := _turns(timed)) > timed.operations["lot"]).any():
        timed.operations["lot"] = np.maximum(turns, timed.operations["lot"])
        timed = earliest_times(problem, timed)
    timed.operations["lot"] = plan.operations["lot"]
    return timed


def _turns(plan: Plan) -> Records:
    """For each lot, how many of its order's start no later; 0 for a drawing."""
    is_lot, firsts = plan.operations["lot"] > 0, plan.operations["order"].astype(np.int64) * NEVER
    keys = np.sort((firsts + plan.operations["start"])[is_lot])
    return is_lot * (np.searchsorted(keys, firsts + plan.operations["start"], "right") - np.searchsorted(keys, firsts))


def earliest_times(problem: Problem, plan: Plan) -> Plan:
    """Like `timetable`, if each lot has the turn that its number says."""
    timed, steps = Plan(plan.choice, plan.operations.copy()), steps_of(problem, plan)

    def set_times(problem: Problem, sequence: Records) -> None:
        free, drawn = problem.machines["available"].copy(), problem.orders["drawn"].copy()
        _set_times(problem, timed, steps, sequence, free, drawn, new_roster(problem, plan.operations["machine"]))

    set_times(problem.without_crews(), np.argsort(plan.operations["lot"] > 0, kind="stable"))
    if problem.has_crews:
        set_times(problem, most_urgent_first(problem, timed.choice, timed.operations, steps))
    return timed


def number_lots_by_start(plan: Plan) -> Plan:
    operations = plan.operations.copy()
    lots = np.flatnonzero(operations["lot"] > 0)
    lots = lots[np.lexsort((operations["start"][lots], operations["order"][lots]))]
    orders = operations["order"][lots]
    operations["lot"][lots] = np.arange(len(lots)) - np.searchsorted(orders, orders) + 1
    return Plan(plan.choice, operations)


@kernel
def _take_steps(problem: Problem, plan: Plan, steps: Records, last: Records) -> None:
    for index in range(len(steps)):
        operation, step = plan.operations[index], steps[index]
        combination = problem.combinations[plan.choice[operation.order]]
        step.after, last[operation.machine] = last[operation.machine], operation.order
        if operation.lot == 0:
            taken = drawing_step(problem, combination, step.after)
        else:
            whole = bunching_seconds(problem, problem.orders[operation.order], operation.machine)
            taken = lot_step(problem, combination, operation.machine, whole, step.after)
        step.seconds, step.setup_mm, step.changeover_seconds, step.changeover_cost = taken


@kernel
def _set_times(
    problem: Problem, plan: Plan, steps: Records, sequence: Records, free: Records, drawn: Records, roster: Roster
) -> None:
    clear(problem, roster)
    for index in sequence:
        operation = plan.operations[index]
        machine, ready = problem.machines[operation.machine], problem.orders[operation.order].release
        if operation.lot > 0:
            combination = problem.combinations[plan.choice[operation.order]]
            ready = lot_arrival(problem, combination, drawn[operation.order], operation.lot, operation.machine)
        ready = max(ready, operation.not_before, free[operation.machine])
        seconds = setter_seconds(problem, operation.machine, steps[index].changeover_seconds)
        operation.start = first_slot(problem, roster, operation.machine, seconds, ready)
        book(problem, roster, operation.machine, seconds, operation.start, 1)
        operation.end = free[operation.machine] = finish(problem.stops, machine, operation.start, steps[index].seconds)
        if operation.lot == 0:
            drawn[operation.order] = operation.end
