"""What the period model has no way to state: it knows neither sequences nor times within a period."""

import math

from ...core.problem import Problem

WEIGHED = ("setup_mm", "moves", "roller_mismatch", "late_hours", "reassignment", "changeover_cost")
"""The last is 0 in every plant that the model takes."""


def unstated(problem: Problem) -> list[str]:
    """Whatever of that the problem asks for, under the names that the user gave it."""
    asked = {
        "the `changeovers` table": len(problem.changeovers.rules),
        "`[[crews]]`": problem.has_crews,
        "`fixed_start`": len(problem.fixed),
        "`must_be_on_time`": problem.orders["must_be_on_time"].any(),
        **{f"`weights.{term}`": weight for term, weight in problem.weights._asdict().items() if term not in WEIGHED},
        **{f"`limits.{term}`": most < math.inf for term, most in problem.limits._asdict().items()},
    }
    return [name for name, is_asked in asked.items() if is_asked]
