"""A first allocation: by due date, each order takes the best of a few combinations, in the first periods with room."""

from itertools import count

import numpy as np

from ...core.problem import NONE, Records
from ...core.rules import lot_cost
from .. import Limits, fitting_bunchers
from .board import Allocation, Board, Placement

COMBINATIONS = 4


def allocate_greedily(board: Board, floors: Records, limits: Limits) -> None:
    problem = board.problem
    for order in np.argsort(problem.orders["due"], kind="stable").tolist():
        candidates = _candidates(board, order, floors)[: 1 if limits.reached else COMBINATIONS]
        allocations = [_first_fit(board, order, choice, drawing) for choice, drawing in candidates]
        # Nothing is left of an order that is pinned whole.
        if allocations[0].placements:
            board.add(order, min(allocations, key=lambda allocation: _worth(board, order, allocation)))


def _candidates(board: Board, order: int, floors: Records) -> list[tuple[int, Placement | None]]:
    """The order's combinations, each with its first room for drawing; the cheap and early ones first."""
    row, late_weight = board.problem.orders[order], board.late_weight(order)
    rooms: dict[int, Placement | None] = {NONE: None}
    ranked = []
    for choice in range(row["first_combination"], row["end_combination"]):
        drawer = int(board.problem.combinations[choice]["machine"])
        if drawer not in rooms:
            rooms[drawer] = _first_room(board, choice, drawer, board.release_period(order), board.diameter(order))
        last = room.last if (room := rooms[drawer]) else 0
        ranked.append((floors[choice] + late_weight * (board.late_periods(order, last + 1) + last / 4), choice, room))
    return [(choice, room) for _, choice, room in sorted(ranked)]


def _worth(board: Board, order: int, allocation: Allocation) -> tuple[float, int]:
    """What an allocation adds to the cost, and when it ends."""
    before = board.cost
    board.add(order, allocation)
    added = board.cost - before
    board.remove(order)
    return round(added, 3), max(placement.last for placement in allocation.placements)


def _first_fit(board: Board, order: int, choice: int, drawing: Placement | None) -> Allocation:
    combination, lots = board.problem.combinations[choice], []
    ready = board.ready_period(drawing) if drawing else board.release_period(order)
    costs = {one: lot_cost(board.problem, combination, one) for one in fitting_bunchers(board.problem, choice)}
    bunchers, rooms, late_weight = sorted(costs, key=costs.__getitem__), {}, board.late_weight(order)
    for _ in range(combination["lots"]):
        best = None
        for machine in bunchers:
            if best and costs[machine] > best[0]:
                break
            room = rooms[machine] = rooms.get(machine) or _first_room(board, choice, machine, ready)
            offer = costs[machine] + late_weight * board.late_periods(order, room.last), room.last, room
            best = min(best or offer, offer)
        assert best
        lots.append(rooms.pop(best[2].machine))
        board.occupy(order, lots[-1])
    for lot in lots:
        board.occupy(order, lot, -1)
    return Allocation(choice, drawing, lots)


def _first_room(board: Board, choice: int, machine: int, ready: int, *diameter: int) -> Placement:
    seconds = board.seconds(choice, machine)
    return next(
        placement
        for first in count(ready)
        if (placement := board.place(machine, first, seconds))
        and all(
            board.spare(machine, at, load, board.spread(machine, at, *diameter)) >= 0 for at, load in placement.loads
        )
    )
