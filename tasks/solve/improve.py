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

# What `balanced` prefers beside its measures, each priced in terms of one of them. docs/model.md has the reasons.
HASTE = 0.05  # A day by which an order is put off, in late hours.
LOT = 0.1  # A lot to handle, in moves.
CLOSE_CALL, CLOSE_HOURS = 0.3, 72  # An order that ends at its due time, in late orders; and how near counts as close.
# A plant that replans will meet more surprises, and cannot undo what it has done by then.
CLOSE_CALL_IN_A_REPLAN = 2
DRAWING_HOUR = 6  # An added hour of a drawing machine, in late hours.
NEW_LINK = 0.02  # A change in the order of work, in changed orders.
PAST_TARGET = 10  # Falling behind the plan to beat, in the measure's own weight.
SAME_SECONDS = 60


def improve(aim: Aim, sequential: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    """The best plan found, starting from the best of the plan in force, the due-date rule's and `sequential`."""
    problem, budget = aim.planning.problem, Budget(settings.seconds, settings.iterations)
    starts = [plan for plan in (aim.carried_on, sequential, aim.by_due_date) if plan]
    if line.is_one_line(problem) and settings.goal == "cost" and not settings.safety_hours:
        start = min(starts, key=lambda plan: cost_of(problem, plan))
        return line.search(problem, start, budget, settings.seed, worker_count(settings), watch)
    return search(problem, starts, _preferences(aim, settings), budget, settings.seed, worker_count(settings), watch)


def _preferences(aim: Aim, settings: Settings) -> Preferences:
    weights = settings.weights
    preferences = Preferences(safety_seconds=round(settings.safety_hours * 3600), in_force=aim.carried_on)
    if settings.goal == "balanced":
        preferences = preferences._replace(
            haste_per_day=HASTE * weights.late_hours,
            lot=LOT * weights.moves,
            close_call=CLOSE_CALL * weights.late_orders,
            close_seconds=CLOSE_HOURS * 3600,
        )
    if settings.goal == "balanced" and weights.changed_orders:
        preferences = preferences._replace(
            close_call=CLOSE_CALL_IN_A_REPLAN * weights.late_orders,
            drawing_hour=DRAWING_HOUR * weights.late_hours,
            new_link=NEW_LINK * weights.changed_orders,
            targets=aim.targets,
            past_target=PAST_TARGET,
            is_nothing_new=_is_nothing_new(aim),
        )
    return preferences


def _is_nothing_new(aim: Aim) -> bool:
    """Whether the plan in force can simply go on: no order is new or must change, and no operation moves in time."""
    problem, before, now = aim.planning.problem, aim.planning.in_force, aim.carried_on
    if not before or not now or (before.choice == NONE).any() or is_changed(problem, now).any():
        return False
    was, will = (np.sort(plan.operations, order=["machine", "start"]) for plan in (before, now))
    return all(np.allclose(was[time], will[time], rtol=0, atol=SAME_SECONDS) for time in ("start", "end"))


def worker_count(settings: Settings) -> int:
    """The setting, or else the cores that this process may use."""
    return settings.workers or usable_cores()
