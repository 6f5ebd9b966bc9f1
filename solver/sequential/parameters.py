"""The published method's parameters, under the thesis's names."""

from typing import NamedTuple

from ..core.problem import NEVER, Problem


class Parameters(NamedTuple):
    temperature: float
    cooling_ratio: float
    cooling_interval: int
    iterations: int
    w1: float
    w2: float
    w3: float
    w4: float
    w5: float
    w6: float
    w7: float


def slack_horizon(problem: Problem) -> int:
    """The last due time. It stands in for a missing one, whose endless slack would drown the other terms."""
    due = problem.orders["due"]
    return int(due[due < NEVER].max(initial=0))
