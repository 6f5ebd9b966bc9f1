"""The temperature over a search, scaled from the problem's own costs.

A search first repairs its start while nearly cold, then anneals once or several times, then polishes the best plan.
Last it looks among the plans of that cost for a tidier one.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from ..core.problem import NEVER, Problem, Records
from .judge import least_drawing_seconds

REPAIRED = 0.03
ANNEALED = 0.95
POLISHED = 0.98
"""The shares of the budget at which the first three phases end."""
# A longer anneal than this gains less than a fresh one.
ITERATIONS_PER_ORDER = 12_000
ITERATIONS_TO_SET = 1500
# Where drawing may idle, a move first makes its neighbours' wire wait, and only later moves take that back.
IDLING_HEAT = 4
# Of a machine's late orders, about this share runs behind a changeover.
SHARE_BEHIND = 0.35
CYCLE_HEATS = (1.0, 0.6, 3.0)
TIE_TEMPERATURE = 2e-5


class Cooling(NamedTuple):
    hot: float
    cold: float
    cycles: int = 1
    gentle: bool = False
    """Whether the first cycle stays cool enough to keep the outline of the start."""

    def times(self, factor: float) -> Self:
        return self._replace(hot=factor * self.hot, cold=factor * self.cold)

    def temperature(self, progress: float) -> float:
        if progress < REPAIRED:
            return _between(4 * self.cold, self.cold, progress / REPAIRED)
        if progress >= POLISHED:
            return self.hot * TIE_TEMPERATURE
        if progress >= ANNEALED:
            return _between(self.cold, self.cold / 20, (progress - ANNEALED) / (POLISHED - ANNEALED))
        within, cycle = math.modf(self.cycles * (progress - REPAIRED) / (ANNEALED - REPAIRED))
        heat = 1 / 6 if self.gentle and cycle == 0 else CYCLE_HEATS[int(cycle) % len(CYCLE_HEATS)]
        return _between(heat * self.hot, self.cold, within)


def scale_cooling(problem: Problem) -> Cooling:
    """Hot enough to take the dearest kind of step back, and cold enough to feel the cheapest."""
    steps = [step for step in _typical_steps(problem) if step > 0] or [1.0]
    # A weight that is meant as a ban is no step to be taken back.
    hot = min(max(steps), 20 * float(np.median(steps)))
    return Cooling(hot, min(hot / 60, 0.3 * min(steps)))


def fitted(cooling: Cooling, iterations_per_order: float, may_idle: bool) -> Cooling:
    """For that budget. Where drawing may idle, a plan sets more slowly, and is melted only as far as it can mend."""
    cooling = cooling._replace(cycles=max(1, int(iterations_per_order / ITERATIONS_PER_ORDER)))
    if not may_idle:
        return cooling
    share = min(1.0, math.sqrt(iterations_per_order / ITERATIONS_TO_SET))
    cooling = cooling if cooling.gentle else cooling.times(IDLING_HEAT)
    return cooling._replace(hot=max(4 * cooling.cold, share * cooling.hot))


def for_late_work(cooling: Cooling, problem: Problem, ends: Records) -> Cooling:
    """Hot enough to take a changeover on, though it delays the late orders behind it. `ends` are a decent plan's."""
    lines = max(1, int((problem.machines["stage"] == 1).sum()))
    late_rate = problem.weights.late_hours * problem.orders["priority"] @ (ends > problem.orders["due"]) / lines
    hours = _typical(problem.changeovers.rules["seconds"]) / 3600
    return cooling.times(max(1.0, SHARE_BEHIND * late_rate * hours / cooling.hot))


def _typical_steps(problem: Problem) -> list[float]:
    """For each cost term that is at stake, about what one move changes it by."""
    weights, orders, combinations = problem.weights, problem.orders, problem.combinations
    is_drawn, is_bunched = combinations["draw_seconds"].any(), combinations["lots"].any()
    seconds = least_drawing_seconds(problem).mean() if is_drawn else orders["mean_bunching_seconds"].mean() / 4
    priorities = orders["priority"][(orders["priority"] > 0) & (orders["due"] < NEVER)]
    rules = problem.changeovers.rules
    return [
        0.35 * weights.late_hours * float(np.median(priorities)) * seconds / 3600 if len(priorities) else 0.0,
        weights.setup_mm * float(np.ptp(orders["diameter_mm"]) > 0 and orders["diameter_mm"].std()) * is_drawn,
        0.8 * weights.moves * (is_bunched and len(problem.location_bunchers) > 1),
        0.8 * weights.roller_mismatch * (problem.roller_mismatch > 0).any(),
        0.5 * weights.changeover_cost * _typical(rules["cost"]),
        0.5 * weights.changeover_hours * _typical(rules["seconds"]) / 3600,
    ]


def _typical(figures: Records) -> float:
    return float(np.median(figures[figures > 0])) if figures.any() else 0.0


def _between(first: float, last: float, share: float) -> float:
    return first * (last / first) ** share
