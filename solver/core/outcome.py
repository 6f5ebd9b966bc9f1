"""What a solver returns."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from .plan import Plan
from .problem import ByMeasure

Watch = Callable[[float, float], bool | None]
"""Hears the share of the budget that is spent and the best cost so far. A true answer ends the search."""


class TracePoint(NamedTuple):
    """The best plan so far at one moment of a search."""

    seconds: float
    iterations: int
    cost: float
    amounts: ByMeasure


class Outcome(NamedTuple):
    plan: Plan
    cost: float
    status: Literal["optimal", "feasible", "interrupted"]
    bound: float | None = None
    """A lower bound on the cost of every plan, if the method proves one."""
    seconds: float = 0.0
    iterations: int = 0
    """Moves tried, over all workers."""
    trace: tuple[TracePoint, ...] = ()
    shortfall: tuple[float, ...] = ()
    """How far the plan is from promises and limits, the gravest first. Among searches, this comes before the cost."""
