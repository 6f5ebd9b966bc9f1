"""What the search weighs beside the measures, each priced in terms of one of them. docs/model.md has the reasons."""

from typing import NamedTuple

import numpy as np

from ...schemas.settings import Settings
from ...solver.core.measures import DAY, HOUR, is_changed
from ...solver.core.problem import NONE, Problem, Records
from ...solver.joint.judge import least_drawing_seconds
from ...solver.joint.preferences import Allowance, Preferences
from ...solver.joint.replan import Replan
from .goal import Brief


class ByInflow(NamedTuple):
    """New orders in a replan show that more will come, and will need room."""

    at_rest: float
    with_inflow: float

    def at(self, inflow: float) -> float:
        return self.at_rest + inflow * (self.with_inflow - self.at_rest)


STEADY_INFLOW = 0.05  # New orders for each old one, from which on the inflow counts in full.
HASTE = 0.05  # A day by which an order is put off, in late hours.
LOT = 0.1  # A lot to handle, in moves.
CLOSE_CALL, CLOSE_HOURS = ByInflow(0.3, 2), 72  # Ending at the due time, in late orders; and how near counts as close.
DRAWING_HOUR = ByInflow(0, 15)  # An added hour of a drawing machine, in late hours.
CLEARING = ByInflow(0, 2.7)  # A day's delay to an hour of drawing that is due now, in late hours.
CLEARING_DAYS = 12  # An order that is due this much later counts 1/e as much.
NEW_LINK = ByInflow(0.0125, 0.003)  # A change in the order of work, in changed orders.
MOST_ALLOWED = 0.08  # The share of the old orders that may change cheaply, to make room for new ones.
ALLOWED_CHANGE, FURTHER_CHANGE = ByInflow(1, 0.125), ByInflow(1, 6)  # In changed orders.
PAST_TARGET = 10  # Falling behind the plan to beat, in the measure's own weight.
SAME_SECONDS = 60


def preferences_of(brief: Brief, settings: Settings) -> Preferences:
    weights = settings.weights
    preferences = Preferences(safety_seconds=round(settings.safety_hours * HOUR), in_force=brief.carried_on)
    if settings.goal != "balanced":
        return preferences
    preferences = preferences._replace(
        haste_per_day=HASTE * weights.late_hours,
        lot=LOT * weights.moves,
        close_call=CLOSE_CALL.at_rest * weights.late_orders,
        close_seconds=CLOSE_HOURS * HOUR,
    )
    return _in_a_replan(preferences, brief) if weights.changed_orders else preferences


def replan_of(brief: Brief, settings: Settings) -> Replan | None:
    is_steadied = settings.goal == "balanced" and settings.weights.changed_orders
    return Replan(brief.carried_on, _is_nothing_new(brief)) if is_steadied and brief.carried_on else None


def _in_a_replan(preferences: Preferences, brief: Brief) -> Preferences:
    problem = brief.planning.problem
    weights, new = problem.weights, int((problem.orders["combination_in_force"] == NONE).sum())
    old = len(problem.orders) - new
    inflow = min(1.0, new / (STEADY_INFLOW * old)) if old else 0.0
    forced = int(is_changed(problem, brief.carried_on).sum()) if brief.carried_on else 0
    allowed = forced + min(new, int(MOST_ALLOWED * old))
    return preferences._replace(
        haste_per_day=weights.late_hours * (HASTE + CLEARING.at(inflow) * _pressing_hours(problem)),
        close_call=weights.late_orders * CLOSE_CALL.at(inflow),
        drawing_hour=weights.late_hours * DRAWING_HOUR.at(inflow),
        new_link=weights.changed_orders * NEW_LINK.at(inflow),
        changes=Allowance(allowed, ALLOWED_CHANGE.at(inflow), FURTHER_CHANGE.at(inflow)),
        targets=brief.targets,
        past_target=PAST_TARGET,
    )


def _pressing_hours(problem: Problem) -> Records:
    """By order, its least hours of drawing, fading with the time until it is due.

    If delay is priced by this, a machine's cheapest sequence is by due date, whatever the orders' sizes.
    """
    return least_drawing_seconds(problem) / HOUR * np.exp(-problem.orders["due"].clip(0) / (CLEARING_DAYS * DAY))


def _is_nothing_new(brief: Brief) -> bool:
    """Whether the plan in force can simply go on: no order is new or must change, and no operation moves in time."""
    problem, before, now = brief.planning.problem, brief.planning.in_force, brief.carried_on
    if not before or not now or (before.choice == NONE).any() or is_changed(problem, now).any():
        return False
    was, will = (np.sort(plan.operations, order=["machine", "start"]) for plan in (before, now))
    return all(np.allclose(was[time], will[time], rtol=0, atol=SAME_SECONDS) for time in ("start", "end"))
