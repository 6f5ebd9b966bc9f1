"""The rules that the thesis does not have, in the terms of its method."""

import numpy as np

from ..core.compiled import kernel_part
from ..core.problem import NEVER, OUT_OF_SERVICE, Problem, Record
from ..core.rules import changeover_seconds, finish, ruled_changeover, setup_mm, whole_seconds

MUST_BE_ON_TIME = 1000
"""What such an order's priority is multiplied by."""


def as_the_method_sees_it(problem: Problem) -> Problem:
    """A fixed start of drawing is a release. The last due time stands in for a missing one in the slacks."""
    orders, fixed = problem.orders.copy(), problem.fixed[problem.fixed["lot"] == 0]
    np.maximum.at(orders["release"], fixed["order"], fixed["start"])
    orders["priority"][orders["must_be_on_time"]] *= MUST_BE_ON_TIME
    last_due = orders["due"][orders["due"] < NEVER].max(initial=0)
    orders["d_min"], orders["d_max"] = np.minimum(orders["d_min"], last_due), np.minimum(orders["d_max"], last_due)
    return problem._replace(orders=orders)


@kernel_part
def draw_after(problem: Problem, combination: Record, last: int, free: int) -> tuple[int, float, float]:
    """A drawing behind the subject `last`: its end, its step in diameter, and its `penalty`."""
    order, machine = problem.orders[combination.order], problem.machines[combination.machine]
    last_mm = problem.orders[last].diameter_mm if last < len(problem.orders) else machine.diameter_mm
    step_mm = setup_mm(last_mm, order.diameter_mm)
    ruled_seconds, cost = ruled_changeover(problem, machine, last, combination.order)
    seconds = combination.draw_seconds + changeover_seconds(machine, step_mm) + whole_seconds(ruled_seconds)
    end = finish(problem.stops, machine, max(free, order.release), seconds)
    return end, step_mm, penalty(problem, cost, end)


@kernel_part
def penalty(problem: Problem, changeover_cost: float, end: int) -> float:
    """For an operation's ruled changeover, and one beyond all others if its machine goes out of service under it."""
    return problem.weights.changeover_cost * changeover_cost + OUT_OF_SERVICE * (end > OUT_OF_SERVICE)
