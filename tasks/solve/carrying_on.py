"""The plan in force as it goes on from today, which is where a replan starts."""

import numpy as np

from ...schemas.settings import Settings
from ...solver.core.measures import is_changed
from ...solver.core.plan import Plan
from ...solver.core.problem import NONE, Problem
from ...solver.due_date import carry_on
from ...solver.joint.judge import Judge
from ...solver.joint.preferences import Preferences
from ...solver.joint.replan import Replan
from ...solver.joint.waits import moved_up_where_it_pays

SAME_SECONDS = 60
WORTH_NEW_TIMES = 0.001
"""With nothing else new, the share of the cost that handing out the setters anew must gain."""


def on_its_old_times(problem: Problem, in_force: Plan, settings: Settings) -> Plan:
    """Where waiting copper counts, drawing may have been put off on purpose, and so starts no sooner than planned."""
    if settings.weights.wip_tonne_days or settings.limits.wip_tonne_days is not None or settings.goal == "balanced":
        return on_its_very_times(problem, in_force)
    return carry_on(problem, in_force)


def on_its_very_times(problem: Problem, in_force: Plan) -> Plan:
    """Nothing starts sooner than planned."""
    operations = in_force.operations.copy()
    operations["not_before"] = np.maximum(0, operations["start"])
    return carry_on(problem, Plan(in_force.choice, operations))


def go_on(problem: Problem, in_force: Plan, on_old_times: Plan, preferences: Preferences) -> Replan:
    """Its decisions carry over, and its times only where they still are the best for those."""
    is_nothing_new = _is_nothing_new(problem, in_force, on_old_times)
    if is_nothing_new and not problem.has_crews:  # A crew that has grown moves no old time, but may shorten the waits.
        return Replan(on_old_times, is_nothing_new)
    judge = Judge(problem, preferences)
    moved_up = moved_up_where_it_pays(problem, judge, kept := judge(on_old_times))
    is_small_gain = moved_up.rank >= kept.rank._replace(cost=(1 - WORTH_NEW_TIMES) * kept.rank.cost)
    return Replan(on_old_times if is_nothing_new and is_small_gain else moved_up.plan, is_nothing_new)


def _is_nothing_new(problem: Problem, in_force: Plan, carried_on: Plan) -> bool:
    """Whether the plan in force can simply go on: no order is new or must change, and no operation moves in time."""
    if (in_force.choice == NONE).any() or is_changed(problem, carried_on).any():
        return False
    was, will = (np.sort(plan.operations, order=["machine", "start"]) for plan in (in_force, carried_on))
    return all(np.allclose(was[time], will[time], rtol=0, atol=SAME_SECONDS) for time in ("start", "end"))
