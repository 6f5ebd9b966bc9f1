"""Moves one operation of a timed plan, in milliseconds: what stands in its way yields, and its old place is filled."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from ...solver.core.locks import fixed_rows, is_pinned, with_fixed_starts
from ...solver.core.plan import Plan, number_lots_by_start, timetable
from ...solver.core.problem import NEVER, NONE, Problem, Record, Records
from ...solver.joint.judge import Judge
from .laying_out import bunchers_for, with_order


def moved(problem: Problem, judge: Judge, plan: Plan, row: int, machine: int, ahead: int) -> Plan:
    """The operation in `row` goes behind that in row `ahead`, or first if that is NONE. Pins stay ahead of it.

    It must be neither pinned nor fixed, and the machine must be one that can take it.
    """
    old = plan.operations[row]
    left_open, closed = _with_old_place(problem, _in_its_place(problem, plan, row, machine, ahead), old)
    if old["lot"] > 0:
        timed = with_fixed_starts(problem, closed)
        # Under overlap, a lot's turn says when its wire is ready.
        return with_fixed_starts(problem, number_lots_by_start(timed)) if problem.overlap else timed

    def best(plans: list[Plan]) -> Plan:
        return min(plans, key=lambda each: judge(each).rank)

    if machine == old["machine"]:
        placed = [closed]
    else:
        placed = [_with_other_spooling(problem, each, old["order"]) for each in (left_open, closed)]
    timed = best([with_fixed_starts(problem, each) for each in placed])
    return best([timed, *_with_lots_following(problem, timed, plan, old["order"])])


def _in_its_place(problem: Problem, plan: Plan, row: int, machine: int, ahead: int) -> Plan:
    operations = plan.operations
    last_pin = np.flatnonzero((operations["machine"] == machine) & is_pinned(problem, operations)).max(initial=NONE)
    own, place = operations[row].copy(), max(ahead, last_pin) + 1
    own["machine"], own["not_before"] = machine, 0
    return Plan(plan.choice, np.insert(np.delete(operations, row), place - (row < place), own))


def _with_old_place(problem: Problem, plan: Plan, old: Record) -> tuple[Plan, Plan]:
    """With the work behind its old place left at its times, since drawing may be put off on purpose; and moved up."""
    staying, is_free = plan.operations.copy(), _is_free(problem, plan.operations)
    is_lot = staying["lot"] > 0
    staying["not_before"][is_free & is_lot & (staying["order"] == old["order"])] = 0
    closed, is_behind = staying.copy(), (staying["machine"] == old["machine"]) & (staying["start"] > old["start"])
    closed["not_before"][is_free & is_behind] -= old["end"] - old["start"]
    follows = is_behind if old["lot"] > 0 else np.isin(staying["order"], staying["order"][is_behind])
    closed["not_before"][(is_free & is_lot & follows) | (closed["not_before"] < 0)] = 0
    return Plan(plan.choice, staying), Plan(plan.choice, closed)


def _with_other_spooling(problem: Problem, plan: Plan, order: int) -> Plan:
    """On its new drawing machine the order may need other lots. Those that fit keep their places; the rest go last."""
    operations, is_own = plan.operations, plan.operations["order"] == order
    own, others = operations[is_own], operations[~is_own]
    rows = pl.DataFrame({"stage": 1 + (own["lot"] > 0)} | {name: own[name] for name in ("lot", "machine", "start")})
    (choice, listed), unplaced = with_order(problem, Plan(plan.choice, others), order, rows)
    if unplaced:
        bunchers = bunchers_for(problem, problem.combinations[choice[order]])
        listed["machine"][-unplaced:], listed["start"][-unplaced:] = np.resize(bunchers, unplaced), NEVER
    old_rows = dict(zip(own[["machine", "start"]].tolist(), np.flatnonzero(is_own), strict=True))
    new_rows = [old_rows.get(key, len(operations)) for key in listed[len(others) :][["machine", "start"]].tolist()]
    return Plan(choice, listed[np.argsort(np.append(np.flatnonzero(~is_own), np.array(new_rows)), kind="stable")])


def _with_lots_following(problem: Problem, plan: Plan, before: Plan, order: int) -> Iterator[Plan]:
    """A moved drawing's lots placed anew on their bunchers.

    First those that were to start before their wire now is there. Then all, if it comes sooner or the order ends later.
    """
    drawn, was_drawn = (_ends(each, order, is_lot=False) for each in (plan, before))
    operations, old = plan.operations, before.operations
    is_lot = (operations["order"] == order) & (operations["lot"] > 0) & _is_free(problem, operations)
    early_on = old["machine"][(old["order"] == order) & (old["start"] < drawn)]
    is_early = is_lot & np.isin(operations["machine"], early_on) & (drawn > was_drawn)
    if is_early.any():
        yield _with_lots_at(problem, plan, is_early, drawn)
    may_gain = drawn < was_drawn or _ends(plan, order, is_lot=True) > _ends(before, order, is_lot=True)
    if may_gain and (is_lot != is_early).any():
        yield _with_lots_at(problem, plan, is_lot, drawn)


def _with_lots_at(problem: Problem, plan: Plan, is_chosen: Records, moment: int) -> Plan:
    """Each goes behind the work that could start on its buncher before that moment, were it not there."""
    lots, others = plan.operations[is_chosen], plan.operations[~is_chosen]
    starts = timetable(problem.without_crews(), Plan(plan.choice, others)).operations["start"]
    stays_ahead = (starts < moment) | is_pinned(problem, others)
    places = [np.flatnonzero(stays_ahead & (others["machine"] == at)).max(initial=NONE) + 1 for at in lots["machine"]]
    return with_fixed_starts(problem, Plan(plan.choice, np.insert(others, places, lots)))


def _ends(plan: Plan, order: int, *, is_lot: bool) -> int:
    operations = plan.operations
    return operations["end"][(operations["order"] == order) & ((operations["lot"] > 0) == is_lot)].max(initial=0)


def _is_free(problem: Problem, operations: Records) -> Records:
    is_free = ~is_pinned(problem, operations)
    is_free[fixed_rows(problem, operations)] = False
    return is_free
