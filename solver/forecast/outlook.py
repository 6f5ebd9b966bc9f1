"""How likely each order is to be on time, and what puts it at risk."""

from typing import NamedTuple

import numpy as np

from ..core.locks import fixed_rows
from ..core.measures import DAY, ends_of
from ..core.plan import Plan, timetable
from ..core.problem import NONE, Problem, Records
from .sampling import Noise, last_machines, sample_ends
from .working_time import working_seconds

SAMPLES = 1000
LONGEST_HOLDUP = DAY
"""The plan is made anew each day, and so finds another place for work that stands behind a breakdown."""


class Outlook(NamedTuple):
    """By order."""

    on_time_chance: Records
    likely_end: Records
    spare_seconds: Records
    """From its planned end to its due time, in the working time of its last machine."""
    is_by_breakdown: Records
    """Whether most of the samples in which it is late would have it on time but for breakdowns."""
    risk_machine: Records
    """The machine that most often broke down in those, or else that ended it late. NONE if it never is."""


def floor_ends(problem: Problem, plan: Plan, running: Records, noise: Noise, keys: Records | None) -> Records:
    """The samples that an outlook is read from."""
    plan = _with_lots_set_free(problem, plan)
    # An order's lots take their luck in turn, so it must not matter how a plan interleaves its machines' rows.
    plan = Plan(plan.choice, plan.operations[np.argsort(plan.operations["machine"], kind="stable")])
    return sample_ends(problem, plan, running, noise, SAMPLES, LONGEST_HOLDUP, keys)


def outlook_of(
    problem: Problem, plan: Plan, running: Records, noise: Noise, likely_chance: float, keys: Records | None = None
) -> Outlook:
    due, ends = problem.orders["due"], floor_ends(problem, plan, running, noise, keys)
    is_late = ends["time"] > due
    is_broken = is_late & (ends["time"] - ends["breakdown_seconds"] <= due)
    is_by_breakdown = 2 * is_broken.sum(axis=0) > is_late.sum(axis=0)
    blamed = np.where(
        is_by_breakdown, np.where(is_broken, ends["broken"], NONE), np.where(is_late, ends["machine"], NONE)
    )
    return Outlook(
        on_time_chance=(~is_late).mean(axis=0),
        likely_end=np.quantile(ends["time"], likely_chance, axis=0, method="inverted_cdf").astype(np.int64),
        spare_seconds=working_seconds(problem, last_machines(problem, plan, running), ends_of(problem, plan), due),
        is_by_breakdown=is_by_breakdown,
        risk_machine=np.array([_commonest(machines[machines != NONE]) for machines in blamed.T], np.int64),
    )


def _with_lots_set_free(problem: Problem, plan: Plan) -> Plan:
    """A plan that was carried on has each lot's old start as its earliest. That counts only where it holds it back."""
    operations = plan.operations.copy()
    is_lot = operations["lot"] > 0
    is_lot[fixed_rows(problem, operations)] = False
    operations["not_before"][is_lot] = 0
    is_held = timetable(problem, Plan(plan.choice, operations.copy())).operations["start"] < operations["start"]
    operations["not_before"][is_held] = plan.operations["not_before"][is_held]
    return Plan(plan.choice, operations)


def _commonest(machines: Records) -> int:
    return int(np.bincount(machines).argmax()) if len(machines) else NONE
