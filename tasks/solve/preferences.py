"""What the search weighs beside the measures, each priced in terms of one of them. docs/model.md has the reasons."""

import numpy as np

from ...schemas.settings import Settings
from ...solver.core.measures import DAY, HOUR
from ...solver.core.plan import Plan
from ...solver.core.problem import NEVER, Problem, Records
from ...solver.forecast import Noise, margins_of
from ...solver.forecast.pressure import HORIZON, pressure_of
from ...solver.joint.judge import least_drawing_seconds
from ...solver.joint.preferences import Preferences

DRAWING_HOUR = 20  # An hour of a fully pressed drawing machine, in late hours.
HASTE = 0.025  # A day by which an order is put off, in late hours.
LOT = 0.1  # A lot to handle, in moves.
FAR_CHANGE = 0.2  # A change to an order that was to start long after the next day, in changed orders.
NEW_LINK, FAR_NEW_LINK = 0.7, 0.003  # Another order of work within the next day, and long after it, in changed orders.


def preferences_of(
    problem: Problem, start: Plan, in_force: Plan | None, running: Records, noise: Noise, settings: Settings
) -> Preferences:
    """`start` is the plan that the orders' risks are sampled on."""
    preferences = Preferences(safety_seconds=round(settings.safety_hours * HOUR), in_force=in_force)
    if settings.goal != "balanced" or not len(problem.orders):
        return preferences
    weights, margins, pressure = problem.weights, margins_of(problem, start, running, noise), pressure_of(problem)
    hour_price, late_hour = DRAWING_HOUR * weights.late_hours, weights.late_hours * problem.orders["priority"]
    preferences = preferences._replace(
        risk=margins.chance * weights.late_orders + margins.delay_seconds / HOUR * late_hour,
        risk_since=margins.since,
        risk_until=margins.until,
        buffer_seconds=margins.delay_seconds + noise.spread * least_drawing_seconds(problem),
        # Drawn a horizon later, an order's hours stand in the way of the new orders of that time.
        haste_per_day=HASTE * weights.late_hours + 2 * hour_price * pressure.pressing_seconds / HOUR * DAY / HORIZON,
        choice=LOT * weights.moves * problem.combinations["lots"]
        + hour_price * _added_hours(problem, pressure.squared),
    )
    if in_force is None or not weights.changed_orders:
        return preferences
    soon = _soonness(problem, in_force)
    return preferences._replace(
        change_share=FAR_CHANGE + (1 - FAR_CHANGE) * soon,
        new_link=weights.changed_orders * (FAR_NEW_LINK + NEW_LINK * soon**2),
    )


def _added_hours(problem: Problem, pressure: Records) -> Records:
    """By combination, its hours of drawing times their machine's pressure, beyond the least that its order can have."""
    combinations = problem.combinations
    hours = pressure[combinations["machine"]] * combinations["draw_seconds"] / HOUR
    return hours - np.minimum.reduceat(hours, problem.orders["first_combination"])[combinations["order"]]


def _soonness(problem: Problem, plan: Plan) -> Records:
    """By order: 1 if its next operation is to start within a day, a quarter at two days, and so on."""
    starts = np.full(len(problem.orders), NEVER)
    np.minimum.at(starts, plan.operations["order"], plan.operations["start"])
    return (DAY / np.maximum(starts, DAY)) ** 2
