"""Turns an allocation into a plan: pins first, then period by period, with every operation as early as it can be."""

from collections import Counter, defaultdict

import numpy as np

from ...core.plan import Plan, number_lots_by_start, timetable, untimed
from ...core.problem import Problem, Records, record
from .board import Board, Placement

LOAD = record(seconds=np.int64, period=np.int64, order=np.int32, lot=np.int32, machine=np.int32)  # lot 0 is the drawing


def sequence(problem: Problem, board: Board) -> tuple[Plan, Records]:
    """The plan, and the allocation as rows of LOAD with the plan's lot numbers."""
    choice = problem.orders["first_combination"].copy()
    for order, allocation in board.allocations.items():
        choice[order] = allocation.choice
    rows = problem.pins.tolist()
    drawings = _drawings(board)
    rows += [(order, 0, placement.machine) for order, placement in drawings]

    drawn = timetable(problem, Plan(choice, untimed(rows))).operations
    ready = np.maximum(problem.orders["release"], problem.orders["drawn"])
    np.maximum.at(ready, drawn["order"], drawn["end"] * (drawn["lot"] == 0))
    lots = [(order, lot) for order, allocation in board.allocations.items() for lot in allocation.lots]
    lots.sort(key=lambda pair: (pair[1].first, ready[pair[0]], problem.orders[pair[0]]["due"], pair))
    numbers = Counter(problem.pins["order"][problem.pins["lot"] > 0].tolist())
    for order, lot in lots:
        numbers[order] += 1
        rows.append((order, numbers[order], lot.machine))

    plan = number_lots_by_start(timetable(problem, Plan(choice, untimed(rows))))
    loads = [
        (seconds, period, order, number, placement.machine)
        for (order, placement), number in zip(drawings + lots, plan.operations["lot"][len(problem.pins) :], strict=True)
        for period, seconds in placement.loads
    ]
    return plan, np.array(loads, LOAD)


def _drawings(board: Board) -> list[tuple[int, Placement]]:
    """Within a period a machine sweeps its diameters once, from the nearer end."""
    orders, now_mm = board.problem.orders, board.problem.machines["diameter_mm"].copy()
    beginning: dict[tuple[int, int], list[tuple[int, Placement]]] = defaultdict(list)
    for order, allocation in sorted(board.allocations.items()):
        if allocation.drawing:
            beginning[allocation.drawing.machine, allocation.drawing.first].append((order, allocation.drawing))
    drawings = []
    for (machine, _), here in sorted(beginning.items()):
        diameters = [orders[order]["diameter_mm"] for order, _ in here]
        direction = 1 if now_mm[machine] <= (min(diameters) + max(diameters)) / 2 else -1
        drawings += sorted(here, key=lambda pair: (direction * orders[pair[0]]["diameter_mm"], orders[pair[0]]["due"]))
        now_mm[machine] = orders[drawings[-1][0]]["diameter_mm"]
    return drawings
