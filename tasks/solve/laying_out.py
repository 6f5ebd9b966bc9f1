"""Works edited places into the plan in force, with no search: it moves what an edit names, and what must follow."""

import dataclasses
from collections.abc import Iterator

import numpy as np
import polars as pl

from ...schemas.edits import Placing, Split, TakeBack
from ...schemas.settings import Settings
from ...solver.core.locks import fixed_rows, is_pinned, with_fixed_starts
from ...solver.core.measures import ends_of
from ...solver.core.plan import OPERATION, Plan, timetable
from ...solver.core.problem import NEVER, NONE, Problem, Record, Records
from ...solver.joint.judge import Judge
from ...solver.joint.preferences import Preferences
from ...sql.runner import Tables
from ..in_force.edits import news_of
from ..in_force.framing import kept_operations
from .carrying_on import on_its_old_times
from .forbidden import with_bans
from .problem import Planning

BUNCHERS_TRIED = 12
TIE_BREAK = Preferences(haste_per_day=0.01)
"""Between places of one cost, the one after which the orders end soonest."""


def laid_out(tables: Tables, planning: Planning, settings: Settings) -> Planning:
    """With a plan in force in which no machine waits for the time that an edited operation used to have."""
    planning = _with_pins_at_once(tables, planning, settings)
    numbers = {order_id: number for number, order_id in enumerate(planning.order_ids)}
    edits = [(numbers[edit.order_id or ""], edit) for edit in _of_places(tables) if edit.order_id in numbers]
    if not edits:
        return planning
    problem = planning.problem
    empty = Plan(np.full(len(problem.orders), NONE, np.int32), np.zeros(0, OPERATION))
    plan, unplaced = planning.in_force or empty, {}
    rows = kept_operations(tables, planning)
    for order in dict.fromkeys(order for order, _ in edits if plan.choice[order] == NONE):
        plan, unplaced[order] = with_order(problem, plan, order, rows.filter(order=order))
    plan = _timed(problem, plan, [order for order, edit in edits if not isinstance(edit, Split)], settings)
    judge = Judge(with_bans(problem, planning.forbidden).problem, TIE_BREAK)
    stated = {(order, edit.machine_id) for order, edit in edits if isinstance(edit, Placing)}
    for order in dict.fromkeys(order for order, _ in edits):
        fast = [number for number, name in enumerate(planning.machine_ids) if (order, name) in stated]
        plan = _with_lots_fitted_in(problem, judge, plan, order, unplaced.get(order, 0), fast)
    return dataclasses.replace(planning, in_force=with_pins_numbered(problem, plan))


def _of_places(tables: Tables) -> Iterator[Placing | Split | TakeBack]:
    for edit in news_of(tables):
        if isinstance(edit, Placing | Split) or (isinstance(edit, TakeBack) and edit.of == "fix_start"):
            yield edit


def _with_pins_at_once(tables: Tables, planning: Planning, settings: Settings) -> Planning:
    """A pin that was set by hand keeps no time, whoever set it. Nor does the drawing that such a lot waits for."""
    problem, plan, by_hand = planning.problem, planning.in_force, tables["clean.current_plan"].filter("pinned")
    if plan is None or by_hand.is_empty() or not len(problem.pins):
        return planning
    named = set(by_hand.select(planning.order(), planning.machine()).rows())
    orders = {order for order, _ in named}
    is_by_hand = [(order, at) in named or (not lot and order in orders) for order, lot, at in problem.pins.tolist()]
    timed = on_its_old_times(problem, plan, settings)
    rows = _rows_of_pins(problem, timed.operations)
    timed.operations["not_before"][rows[is_by_hand]] = 0
    is_sooner = timetable(problem, timed).operations["start"][rows] < timed.operations["start"][rows]
    if not (waiting := set(problem.pins[is_sooner & is_by_hand][["order", "lot"]].tolist())):
        return planning
    operations = plan.operations.copy()
    operations["start"][[key in waiting for key in operations[["order", "lot"]].tolist()]] = 0
    return dataclasses.replace(planning, in_force=Plan(plan.choice, operations))


def _rows_of_pins(problem: Problem, operations: Records) -> Records:
    """For each pin, its operation in a whole plan."""
    pinned, rows = np.flatnonzero(is_pinned(problem, operations)), np.zeros(len(problem.pins), np.int64)
    ours, theirs = (np.argsort(each["machine"], kind="stable") for each in (operations[pinned], problem.pins))
    rows[theirs] = pinned[ours]
    return rows


def with_order(problem: Problem, plan: Plan, order: int, rows: pl.DataFrame) -> tuple[Plan, int]:
    """The plan with an order that cannot run just as its rows say, but as nearly; and how many lots have no place."""
    record, combinations = problem.orders[order], problem.combinations
    drawing, lots = (rows.filter(stage=stage).sort("lot")["machine", "start"].rows() for stage in (1, 2))
    own = range(record["first_combination"], record["end_combination"])
    own = [row for row in own if combinations["machine"][row] in (NONE, *(machine for machine, _ in drawing))]
    if not own:
        return plan, 0  # The due-date rule adds it.

    def fitting(row: int) -> list[tuple[int, int]]:
        bunchers = bunchers_for(problem, combinations[row]) if combinations["lots"][row] else []
        return [lot for lot in lots if lot[0] in bunchers][: combinations["lots"][row]]

    chosen = min(own, key=lambda row: (len(lots) - len(fitting(row)), combinations["lots"][row]))
    combination, staying = combinations[chosen], fitting(chosen)
    lacking = combination["lots"] - len(staying)
    last = max(plan.operations["start"].max(initial=0), *(start for _, start in drawing + lots), 0) + 1
    staying += [(bunchers_for(problem, combination)[0], last)] * lacking if lacking else []
    added = [(start, 0, 0, order, 0, machine) for machine, start in drawing if combination["machine"] != NONE]
    added += [(start, 0, 0, order, lot, machine) for lot, (machine, start) in enumerate(staying, 1)]
    operations, choice = np.array(added, OPERATION), plan.choice.copy()
    for _, lot, _, start in problem.fixed[problem.fixed["order"] == order].tolist():
        operations["not_before"][operations["lot"] == lot] = start
    choice[order] = chosen
    return Plan(choice, np.concatenate([plan.operations, operations])), lacking


def bunchers_for(problem: Problem, combination: Record) -> list[int]:
    """Those that can take the combination's lots, the cheapest and quickest first."""
    order = problem.orders[combination["order"]]
    routings = problem.routings[order["first_routing"] : order["end_routing"]].tolist()
    mismatch, weights = problem.roller_mismatch[combination["fit"]], problem.weights
    is_moved = problem.machines["location"] != combination["location"]
    costs = weights.roller_mismatch * mismatch + weights.moves * is_moved
    return [at for _, _, at in sorted((costs[at], seconds, at) for seconds, at in routings if mismatch[at] != NONE)]


def _timed(problem: Problem, plan: Plan, edited: list[int], settings: Settings) -> Plan:
    """On its old times, but for the edited orders' drawings and all lots, which run as soon as they can."""
    plan = on_its_old_times(problem, plan, settings)
    is_loose = np.isin(plan.operations["order"], edited) | (plan.operations["lot"] > 0)
    is_loose[fixed_rows(problem, plan.operations)] = False
    plan.operations["not_before"][is_loose] = 0
    return with_fixed_starts(problem, plan)


def _with_lots_fitted_in(
    problem: Problem, judge: Judge, plan: Plan, order: int, unplaced: int, fast: list[int]
) -> Plan:
    """Each lot that has no place, holds up its buncher or is late goes where it costs least.

    The last `unplaced` lots may go to any buncher, and the others stay on theirs. Those on `fast` stay put.
    """
    lots = problem.combinations["lots"][plan.choice[order]]
    for lot in range(1, lots + 1):
        operations = plan.operations
        row = np.flatnonzero((operations["order"] == order) & (operations["lot"] == lot))[0]
        machine, is_unplaced = operations["machine"][row], lot > lots - unplaced
        is_locked = is_pinned(problem, operations)[row] or row in fixed_rows(problem, operations)
        is_late = ends_of(problem, plan)[order] > problem.orders["due"][order]
        if is_unplaced or (not is_locked and machine not in fast and (is_late or _holds_up(operations, row))):
            bunchers = bunchers_for(problem, problem.combinations[plan.choice[order]])[:BUNCHERS_TRIED]
            places = _other_places(problem, plan, row, bunchers if is_unplaced else [machine])
            plan = min([plan, *places], key=lambda each: judge(each).rank)
    return with_fixed_starts(problem, plan)


def with_pins_numbered(problem: Problem, plan: Plan) -> Plan:
    """A plan in force names its pinned lots by the numbers that `problem.pins` gives them."""
    operations = plan.operations.copy()
    turns = np.full(len(operations), NEVER)
    turns[_rows_of_pins(problem, operations)] = problem.pins["lot"]
    lots = np.flatnonzero(operations["lot"] > 0)
    lots = lots[np.lexsort((operations["lot"][lots], turns[lots], operations["order"][lots]))]
    orders = operations["order"][lots]
    operations["lot"][lots] = np.arange(len(lots)) - np.searchsorted(orders, orders) + 1
    return Plan(plan.choice, operations)


def _holds_up(operations: Records, row: int) -> bool:
    """Whether its machine stands idle for it, with other work waiting behind."""
    is_there = operations["machine"] == operations["machine"][row]
    free = operations["end"][:row][is_there[:row]].max(initial=0)
    return bool(operations["start"][row] > free and is_there[row + 1 :].any())


def _other_places(problem: Problem, plan: Plan, row: int, machines: list[int]) -> Iterator[Plan]:
    """The plan with that lot at each place behind those machines' pins, from the last that ends before its wire."""
    lot, others = plan.operations[row].copy(), np.delete(plan.operations, row)
    drawn = others["end"][(others["order"] == lot["order"]) & (others["lot"] == 0)].max(initial=0)
    may_pass = ~is_pinned(problem, others) & (others["end"] > drawn)
    for machine in machines:
        lot["machine"] = machine
        ahead_of = np.flatnonzero(may_pass & (others["machine"] == machine))
        for place in (*ahead_of[: max(2, BUNCHERS_TRIED // len(machines))], len(others)):
            yield timetable(problem, Plan(plan.choice, np.insert(others, place, lot)))
