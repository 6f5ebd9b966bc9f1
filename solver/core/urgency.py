"""Which operation has the first call on a setter: the one that must start soonest for no order to be late, or later."""

from typing import NamedTuple

import numpy as np

from ..compiling import kernel
from .problem import NEVER, Problem, Records
from .rules import carrying_seconds, rewind

PROMISE_LEAD = 86_400
"""An order that must be on time is as urgent as one that is due this much sooner."""
GRACE = 2 * 3600
"""An order that is late anyway gives way by this much to one that can still be saved."""
FINISH_SLACK = 86_400
"""Whatever its due time, an order is to end no later than this after the plan would with no waits."""


class _Latest(NamedTuple):
    starts: Records
    """By operation."""
    ends: Records
    drawn: Records
    """By order."""
    free: Records
    """By machine, for the work that is rewound so far."""


def most_urgent_first(problem: Problem, choice: Records, operations: Records, steps: Records) -> Records:
    """The rows of operations that are timed as if none had to wait. Each comes after all that it follows."""
    orders, ends = problem.orders, np.zeros(len(problem.orders), np.int64)
    np.maximum.at(ends, operations["order"], operations["end"])
    deadlines = np.where(ends > orders["due"], ends + GRACE, orders["due"].clip(max=ends.max(initial=0) + FINISH_SLACK))
    deadlines -= PROMISE_LEAD * orders["must_be_on_time"]
    starts = np.full(len(operations), NEVER)
    for order, _, machine, start in problem.fixed.tolist():
        is_there = (operations["order"] == order) & (operations["machine"] == machine)
        starts[is_there & (operations["not_before"] >= start)] = start - NEVER  # So it and all before it go first.
    backwards = np.argsort(operations["lot"] > 0, kind="stable")[::-1].copy()
    latest = _Latest(starts, deadlines, deadlines.copy(), np.full(len(problem.machines), NEVER))
    _rewind(problem, choice, operations, steps, backwards, latest)
    # Among those that must start together, a short changeover and a high priority go first.
    priorities = orders["priority"][operations["order"]]
    lowest = priorities[priorities > 0].min(initial=1)
    held = np.minimum(steps["changeover_seconds"], steps["seconds"] - 1) * lowest / np.maximum(priorities, lowest)
    return np.lexsort((operations["machine"], starts + held))


@kernel
def _rewind(
    problem: Problem, choice: Records, operations: Records, steps: Records, backwards: Records, latest: _Latest
) -> None:
    for index in backwards:
        operation = operations[index]
        order, machine = operation.order, operation.machine
        end = min(latest.ends[order] if operation.lot > 0 else latest.drawn[order], latest.free[machine])
        start = min(latest.starts[index], rewind(problem.stops, problem.machines[machine], end, steps[index].seconds))
        latest.starts[index] = latest.free[machine] = start
        if operation.lot > 0:
            taken = start - carrying_seconds(problem, problem.combinations[choice[order]], machine)
            latest.drawn[order] = min(latest.drawn[order], taken)
