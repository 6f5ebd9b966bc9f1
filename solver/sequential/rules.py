"""The rules that the thesis does not have, in the terms of its method."""

import numpy as np

from ..compiling import kernel_part
from ..core.booking import Step
from ..core.problem import NEVER, OUT_OF_SERVICE, Problem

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
def penalty(problem: Problem, end: int, step: Step) -> float:
    """For an operation's ruled changeover, and one beyond all others if its machine goes out of service under it."""
    return problem.weights.changeover_cost * step.changeover_cost + OUT_OF_SERVICE * (end > OUT_OF_SERVICE)
