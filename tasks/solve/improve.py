"""Improves a plan by searching both stages at once."""

import os

from ...schemas.settings import Settings
from ...solver.core.in_force import complete
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan, cost_of
from ...solver.joint.search import Budget, search
from .problem import Planning


def improve(planning: Planning, start: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    """The best plan found from `start`, or from the plan in force if that costs less."""
    problem = planning.problem
    if planning.in_force is not None:
        start = min(complete(problem, planning.in_force, start), start, key=lambda plan: cost_of(problem, plan))
    budget = Budget(settings.seconds, settings.iterations)
    return search(problem, start, budget, settings.seed, worker_count(settings), watch)


def worker_count(settings: Settings) -> int:
    """The setting, or else the cores that this process may use."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return settings.workers or usable or 1
