"""The rules that bind one machine's operations: one at a time, pins first, and the changeovers between them."""

from collections import defaultdict
from itertools import pairwise, permutations
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...core.measures import HOUR
from ...core.rules import changeover_seconds, ruled_changeover, setup_mm, whole_seconds
from .shop import Operation, Shop

Step = tuple[Operation | None, Operation, IntVar]
"""An operation (None at the machine's start), another, and whether the second comes straight after the first."""


class Change(NamedTuple):
    """What it takes to go from one order to another."""

    seconds: int
    setup_mm: float
    changeover_hours: float
    changeover_cost: float


def add_machines(shop: Shop) -> None:
    drawing_seconds: dict[Operation, list[LinearExpr]] = defaultdict(list)
    for machine, operations in shop.candidates.items():
        changeovers = _changeovers(shop, machine)
        _one_at_a_time(shop, machine, changes_over=bool(changeovers))
        _pins_first(shop, machine)
        for one in operations:
            changeover = LinearExpr.sum(changeovers.get(one, []))
            if one.lot == 0:
                drawing_seconds[one].append(one.seconds[machine] * one.on[machine] + changeover)
            elif changeovers:
                shop.model.add(one.clock_seconds == one.seconds[machine] + changeover).only_enforce_if(one.on[machine])
    for drawing, parts in drawing_seconds.items():
        shop.model.add(drawing.clock_seconds == LinearExpr.sum(parts))


def _changeovers(shop: Shop, machine: int) -> dict[Operation, list[LinearExpr]]:
    """Count the machine's changeovers, and give their seconds by operation. Only where they matter is it sequenced."""
    orders = {operation.order for operation in shop.candidates[machine]}
    if not _may_change_over(shop, machine, orders):
        return {}
    shop.expect(len(orders) ** 2)
    changes = {(old, new): _change(shop, machine, old, new) for old in (None, *orders) for new in orders}
    terms = [term for term in Change._fields[1:] if shop.counts(term)]
    seconds: dict[Operation, list[LinearExpr]] = defaultdict(list)
    if any(getattr(change, field) for change in changes.values() for field in ("seconds", *terms)):
        for before, after, follows in _steps(shop, machine):
            change = changes[before.order if before else None, after.order]
            shop.amounts.add(**{term: getattr(change, term) * follows for term in terms})
            if change.seconds:
                seconds[after].append(change.seconds * follows)
    return dict(seconds)


def _may_change_over(shop: Shop, machine: int, orders: set[int]) -> bool:
    row = shop.problem.machines[machine]
    diameters = {row["diameter_mm"], *shop.problem.orders["diameter_mm"][list(orders)]} - {0}
    minds_diameters = row["changeover_seconds"] or row["changeover_seconds_per_mm"] or shop.counts("setup_mm")
    return bool(row["end_table"] > row["first_table"] or (row["stage"] == 1 and minds_diameters and len(diameters) > 1))


def _change(shop: Shop, machine: int, old: int | None, new: int) -> Change:
    problem, row = shop.problem, shop.problem.machines[machine]
    old_mm = row["diameter_mm"] if old is None else problem.orders["diameter_mm"][old]
    step_mm = setup_mm(old_mm, problem.orders["diameter_mm"][new]) if row["stage"] == 1 else 0.0
    ruled, cost = ruled_changeover(problem, row, len(problem.orders) + machine if old is None else old, new)
    own = row["changeover_seconds"] * (step_mm > 0) + row["changeover_seconds_per_mm"] * step_mm
    return Change(changeover_seconds(row, step_mm) + whole_seconds(ruled), step_mm, float(own + ruled) / HOUR, cost)


def _one_at_a_time(shop: Shop, machine: int, changes_over: bool) -> None:
    intervals = []
    for one in shop.candidates[machine]:
        seconds = one.clock_seconds if changes_over else one.seconds[machine]
        intervals.append(
            shop.model.new_optional_interval_var(one.clock_start, seconds, one.clock_end, one.on[machine], "")
        )
    shop.model.add_no_overlap(intervals)


def _pins_first(shop: Shop, machine: int) -> None:
    pins = shop.problem.pins[shop.problem.pins["machine"] == machine]
    if not len(pins):
        return
    by_number = {(operation.order, operation.lot): operation for operation in shop.candidates[machine]}
    pinned = [by_number[number] for number in pins[["order", "lot"]].tolist()]
    shop.model.add_bool_and(operation.on[machine] for operation in pinned)
    for before, after in pairwise(pinned):
        shop.model.add(after.clock_start >= before.clock_end)
    for operation in shop.candidates[machine]:
        if operation not in pinned:
            shop.model.add(operation.clock_start >= pinned[-1].clock_end).only_enforce_if(operation.on[machine])


def _steps(shop: Shop, machine: int) -> list[Step]:
    """The operations on a machine form a tour."""
    model, operations = shop.model, shop.candidates[machine]
    shop.expect(len(operations) ** 2)
    nodes = {operation: node for node, operation in enumerate(operations, 1)}
    steps: list[Step] = [(None, first, model.new_bool_var("")) for first in operations]
    for before, after in permutations(operations, 2):
        steps.append((before, after, follows := model.new_bool_var("")))
        model.add(after.clock_start >= before.clock_end).only_enforce_if(follows)
    idle = model.new_bool_var("")
    model.add_bool_and(~operation.on[machine] for operation in operations).only_enforce_if(idle)
    model.add_circuit(
        [
            (0, 0, idle),
            *((nodes[before] if before else 0, nodes[after], follows) for before, after, follows in steps),
            *((node, 0, model.new_bool_var("")) for node in nodes.values()),
            *((node, node, ~operation.on[machine]) for operation, node in nodes.items()),
        ]
    )
    return steps
