"""Improves a plan by searching both stages at once."""

from ...schemas.settings import Settings
from ...solver import line
from ...solver.core.measures import cost_of
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...solver.joint.search import Budget, search
from .cores import usable_cores
from .goal import Aim
from .preferences import preferences_of


def improve(aim: Aim, sequential: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    """The best plan found, starting from the best of the plan in force, the due-date rule's and `sequential`."""
    problem, budget = aim.planning.problem, Budget(settings.seconds, settings.iterations)
    starts = [plan for plan in (aim.carried_on, sequential, aim.by_due_date) if plan]
    if line.is_one_line(problem) and settings.goal == "cost" and not settings.safety_hours:
        start = min(starts, key=lambda plan: cost_of(problem, plan))
        return line.search(problem, start, budget, settings.seed, worker_count(settings), watch)
    return search(problem, starts, preferences_of(aim, settings), budget, settings.seed, worker_count(settings), watch)


def worker_count(settings: Settings) -> int:
    """The setting, or else the cores that this process may use."""
    return settings.workers or usable_cores()
