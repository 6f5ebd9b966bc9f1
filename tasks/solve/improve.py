"""Improves a plan by searching both stages at once."""

import numpy as np

from ...schemas.settings import Settings
from ...solver import line
from ...solver.core.measures import cost_of, is_changed
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...solver.core.problem import NONE
from ...solver.joint.aims import Preferences
from ...solver.joint.search import Budget, search
from .cores import usable_cores
from .goal import Aim

# What `balanced` prefers beside its measures, each priced in terms of one of them.
HASTE = 0.1  # A day by which an order is put off, in late hours.
NEW_LINK = 0.1  # A change in the order of work, in changed orders.
CLOSE, CLOSE_HOURS, DRAW, PAST = 1, 48, 3, 4
LOT = 0.1  # A lot to handle, in moves.
SAME_SECONDS = 60


def improve(aim: Aim, sequential: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    """The best plan found, starting from the best of the plan in force, the due-date rule's and `sequential`."""
    weights, is_balanced = settings.weights, settings.goal == "balanced"
    preferences = Preferences(
        safety_seconds=round(settings.safety_hours * 3600),
        haste_per_day=HASTE * weights.late_hours * is_balanced,
        close_call=CLOSE * weights.late_orders * is_balanced,
        close_seconds=CLOSE_HOURS * 3600 if is_balanced else 1.0,
        drawing_hour=DRAW * weights.late_hours * is_balanced,
        lot=LOT * weights.moves * is_balanced,
        new_link=NEW_LINK * weights.changed_orders * is_balanced,
        targets=aim.targets,
        past_target=PAST * is_balanced,
        in_force=aim.carried_on,
        is_nothing_new=bool(is_balanced and weights.changed_orders) and _is_nothing_new(aim),
    )
    starts = [plan for plan in (aim.carried_on, sequential, aim.by_due_date) if plan]
    budget = Budget(settings.seconds, settings.iterations)
    if line.is_one_line(aim.planning.problem) and not (is_balanced or settings.safety_hours):
        start = min(starts, key=lambda plan: cost_of(aim.planning.problem, plan))
        return line.search(aim.planning.problem, start, budget, settings.seed, worker_count(settings), watch)
    return search(aim.planning.problem, starts, preferences, budget, settings.seed, worker_count(settings), watch)


def _is_nothing_new(aim: Aim) -> bool:
    """Whether the plan in force can simply go on: no order is new or must change, and no operation moves in time."""
    problem, before, now = aim.planning.problem, aim.planning.in_force, aim.carried_on
    if not before or not now or (before.choice == NONE).any() or is_changed(problem, now).any():
        return False
    starts = (np.sort(plan.operations, order=["machine", "start"])["start"] for plan in (before, now))
    return np.allclose(*starts, rtol=0, atol=SAME_SECONDS)


def worker_count(settings: Settings) -> int:
    """The setting, or else the cores that this process may use."""
    return settings.workers or usable_cores()
