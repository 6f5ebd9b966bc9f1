"""Lets drawings that were put off start sooner, in two ways that the search's own moves are too short-sighted for."""

import numpy as np

from ..core.locks import fixed_rows
from ..core.plan import Plan, timetable
from ..core.problem import NEVER, Problem, Records
from .judge import Judge, Judged
from .preferences import Preferences

MOST_MACHINES_TRIED = 24
HALVINGS = 6
MOST_HARM = 0.002
"""Of the cost. An order that is drawn sooner may take another's setter."""


def moved_up_where_it_pays(problem: Problem, judge: Judge, found: Judged) -> Judged:
    """Give back lost time: on all drawing machines, and then on each of those that idle the most."""
    if problem.has_crews:
        found = min(found, judge(_with_lots_at_once(problem, found.plan)), key=lambda each: each.rank)
    lines, operations = problem.combinations["machine"][found.plan.choice], found.plan.operations
    earliest = _drawn_sooner(problem, found.plan, np.full(len(lines), NEVER)).operations["start"]
    idle = np.bincount(operations["machine"], (operations["start"] - earliest) * (operations["lot"] == 0))
    idlest = np.argsort(-idle, kind="stable")[: min(MOST_MACHINES_TRIED, np.count_nonzero(idle))]
    for is_chosen in [lines >= 0, *(lines == machine for machine in idlest)] if len(idlest) else []:
        moved_up = judge(_with_needed_waits(problem, found.plan, is_chosen))
        found = min(found, moved_up, key=lambda each: each.rank)
    return found


def with_buffers(problem: Problem, preferences: Preferences, judge: Judge, found: Judged) -> Judged:
    """An order gets more of its buffer the less margin it has. If the limits cannot bear that, all get less."""
    seconds = preferences.buffer_seconds * preferences.closeness(found.ends) ** 3
    for halving in range(HALVINGS * bool(np.any(seconds >= 1))):
        buffered = judge(_drawn_sooner(problem, found.plan, (seconds / 2**halving).astype(np.int64)))
        waiting = problem.weights.wip_tonne_days * (buffered.amounts.wip_tonne_days - found.amounts.wip_tonne_days)
        is_harmless = not problem.has_crews or buffered.rank.cost - waiting <= (1 + MOST_HARM) * found.rank.cost
        if is_harmless and buffered.rank.shortfall <= found.rank.shortfall:
            return buffered
    return found


def _with_lots_at_once(problem: Problem, plan: Plan) -> Plan:
    """No lot keeps the time for which it once had to wait for a setter."""
    operations, is_free = plan.operations.copy(), plan.operations["lot"] > 0
    is_free[fixed_rows(problem, operations)] = False
    operations["not_before"][is_free] = 0
    return timetable(problem, Plan(plan.choice, operations))


def _with_needed_waits(problem: Problem, plan: Plan, is_chosen: Records) -> Plan:
    """Those orders' drawings wait only as long as all of their lots would wait for their bunchers anyway."""
    early = _drawn_sooner(problem, plan, NEVER * is_chosen).operations
    lots, needed = early[early["lot"] > 0], np.full(len(is_chosen), NEVER)
    np.minimum.at(needed, lots["order"], lots["start"])
    needed[needed == NEVER] = 0  # An order that is only drawn.
    waits, rows = needed[early["order"]] - early["end"], _is_free_drawing(problem, plan) & is_chosen[early["order"]]
    early["not_before"][rows] = (np.minimum(plan.operations["start"], early["start"] + waits) * (waits > 0))[rows]
    return timetable(problem, Plan(plan.choice, early))


def _drawn_sooner(problem: Problem, plan: Plan, seconds: Records) -> Plan:
    """The same decisions, with each order's drawing put off that much less. A fixed start stays."""
    operations, is_free = plan.operations.copy(), _is_free_drawing(problem, plan)
    operations["not_before"][is_free] = (operations["start"] - seconds[operations["order"]])[is_free].clip(0)
    return timetable(problem, Plan(plan.choice, operations))


def _is_free_drawing(problem: Problem, plan: Plan) -> Records:
    is_free = plan.operations["lot"] == 0
    is_free[fixed_rows(problem, plan.operations)] = False
    return is_free
