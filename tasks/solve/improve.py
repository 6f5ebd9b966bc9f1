"""Improves a plan by searching both stages at once."""

from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...solver.joint.clock import Budget
from ...solver.joint.search import Search
from .cores import usable_cores
from .goal import Brief


def improve(brief: Brief, sequential: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    """The best plan found. A steady replan starts from the plan in force alone, and so falls back on no other."""
    search = Search(brief.planning.problem, brief.preferences, brief.replan)
    others = () if brief.replan else (sequential, brief.by_due_date)
    starts = [plan for plan in (brief.carried_on, *others) if plan]
    return search.run(
        starts, Budget(settings.seconds, settings.iterations), settings.seed, worker_count(settings), watch
    )


def worker_count(settings: Settings) -> int:
    """The setting, or else the cores that this process may use."""
    return settings.workers or usable_cores()
