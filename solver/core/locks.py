"""What the planner has locked: pins, which run first, and fixed starts, which other work goes around."""

import numpy as np

from .plan import Plan, number_lots_by_start, timetable
from .problem import Problem, Records


def is_pinned(problem: Problem, operations: Records) -> Records:
    """By operation. They are each machine's first."""
    by_machine = np.argsort(operations["machine"], kind="stable")
    machines, positions = operations["machine"][by_machine], np.empty(len(operations), np.int64)
    positions[by_machine] = np.arange(len(operations)) - np.searchsorted(machines, machines)
    return positions < np.bincount(problem.pins["machine"], minlength=len(problem.machines))[operations["machine"]]


def fixed_rows(problem: Problem, operations: Records) -> Records:
    """For each fixed start, its operation: of its order's on its machine, the one that is put off to about then."""
    is_free, rows = ~is_pinned(problem, operations), []
    for order, _, machine, start in problem.fixed.tolist():
        matches = np.flatnonzero(is_free & (operations["order"] == order) & (operations["machine"] == machine))
        not_before = operations["not_before"][matches]
        # A fixed lot whose wire comes late is put off far longer than that, but a free lot is not put off at all.
        rows.append(matches[np.lexsort((abs(not_before - start), (not_before == 0) & (start > 0)))[0]])
        is_free[rows[-1]] = False
    return np.array(rows, np.int64)


def with_fixed_starts(problem: Problem, plan: Plan) -> Plan:
    """The plan timed anew, with whatever would delay a fixed start moved behind it."""
    if not len(problem.fixed):
        return timetable(problem, plan)
    operations, rows = plan.operations.copy(), fixed_rows(problem, plan.operations)
    operations["not_before"][rows] = problem.fixed["start"]
    # A lot's time follows from its drawing's, so drawings go in first.
    fixed = operations[rows[np.argsort(problem.fixed["lot"] > 0, kind="stable")]]
    operations = np.delete(operations, rows)
    may_yield = ~is_pinned(problem, operations)
    for operation in fixed:
        operations = timetable(problem, Plan(plan.choice, operations)).operations
        is_there = operations["machine"] == operation["machine"]
        is_behind_the_locked = np.arange(len(operations)) > np.flatnonzero(is_there & ~may_yield).max(initial=-1)
        in_the_way = np.flatnonzero(is_there & is_behind_the_locked & (operations["end"] > operation["not_before"]))
        place = in_the_way.min(initial=len(operations))
        operations, may_yield = np.insert(operations, place, operation), np.insert(may_yield, place, False)
    timed = timetable(problem, Plan(plan.choice, operations))
    # Under overlap a lot's number says when it is ready, and no lot starts sooner for having the number of its start.
    return number_lots_by_start(timed)


def fixed_delays(problem: Problem, plan: Plan) -> Records:
    """For each fixed start, the seconds by which a timed plan misses it."""
    return plan.operations["start"][fixed_rows(problem, plan.operations)] - problem.fixed["start"]
