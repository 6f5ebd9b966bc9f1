"""The rules that bind one machine's operations: one at a time, pins first, and the setups between drawings."""

from collections import defaultdict
from itertools import pairwise, permutations

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...core.rules import changeover_seconds, setup_mm
from .shop import Operation, Shop

Step = tuple[Operation | None, Operation, IntVar]
"""A drawing (None at the machine's start), another, and whether the second comes straight after the first."""


def add_machines(shop: Shop) -> LinearExpr:
    """Add every machine's rules, and return the cost of the setups."""
    problem, cost = shop.problem, []
    durations: dict[Operation, list[LinearExpr]] = defaultdict(list)
    for machine, operations in shop.candidates.items():
        row = problem.machines[machine]
        drawing = row["stage"] == 1
        changes_over = drawing and row["changeover_seconds"] + row["changeover_seconds_per_mm"] > 0
        _one_at_a_time(shop, machine, changes_over)
        _pins_first(shop, machine)
        if not drawing:
            continue
        for operation in operations:
            durations[operation].append(operation.seconds[machine] * operation.on[machine])
        for before, after, follows in _steps(shop, machine) if changes_over or problem.weights.setup_mm else ():
            previous_mm = problem.orders[before.order]["diameter_mm"] if before else row["diameter_mm"]
            step_mm = setup_mm(previous_mm, problem.orders[after.order]["diameter_mm"])
            cost.append(problem.weights.setup_mm * step_mm * follows)
            durations[after].append(changeover_seconds(row, step_mm) * follows)
    for operation, parts in durations.items():
        shop.model.add(operation.clock_seconds == LinearExpr.sum(parts))
    return LinearExpr.sum(cost)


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
    """The drawings on a machine form a tour. None is needed where the diameter can never change."""
    model, operations = shop.model, shop.candidates[machine]
    diameters = {float(shop.problem.orders[operation.order]["diameter_mm"]) for operation in operations}
    if len(diameters | {float(shop.problem.machines[machine]["diameter_mm"])} - {0}) == 1:
        return []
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
