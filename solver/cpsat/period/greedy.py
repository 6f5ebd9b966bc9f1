"""A first allocation: by due date, each order takes the best of a few combinations, in the first periods with room."""

from itertools import islice

import numpy as np

from ...core.problem import NONE, Records
from .. import Limits
from .board import Allocation, Board, Placement

COMBINATIONS = 4
HURRY = 0.5
"""Once this share of the budget is spent, an order takes the first combination that has room."""


def allocate_greedily(board: Board, floors: Records, limits: Limits) -> bool:
    """False if the limits are reached first, or all of an order's machines go out of service."""
    for order in np.argsort(board.problem.orders["due"], kind="stable").tolist():
        fits = (
            _first_fit(board, order, choice, drawing, limits) for choice, drawing in _candidates(board, order, floors)
        )
        allocations = list(islice(filter(None, fits), COMBINATIONS if limits.share_spent < HURRY else 1))
        if not allocations:
            return False
        # Nothing is left of an order that is pinned or begun whole.
        if allocations[0].placements:
            board.add(order, min(allocations, key=lambda allocation: _worth(board, order, allocation)))
    return True


def _candidates(board: Board, order: int, floors: Records) -> list[tuple[int, Placement | None]]:
    """The order's combinations, each with its first room for drawing; the cheap and early ones first."""
    row, late_weight = board.problem.orders[order], board.late_weight(order)
    rooms: dict[int, Placement | None] = {NONE: None}
    ranked = []
    for choice in range(row["first_combination"], row["end_combination"]):
        drawer = int(board.problem.combinations["machine"][choice])
        if drawer not in rooms:
            rooms[drawer] = _first_room(board, choice, drawer, board.release_period(order), board.diameter(order))
        if (room := rooms[drawer]) or drawer == NONE:
            last = room.last if room else 0
            ranked.append(
                (floors[choice] + late_weight * (board.late_periods(order, last + 1) + last / 4), choice, room)
            )
    return [(choice, room) for _, choice, room in sorted(ranked)]


def _worth(board: Board, order: int, allocation: Allocation) -> tuple[float, int]:
    """What an allocation adds to the cost, and when it ends."""
    before = board.cost
    board.add(order, allocation)
    added = board.cost - before
    board.remove(order)
    return round(added, 3), max(placement.last for placement in allocation.placements)


def _first_fit(board: Board, order: int, choice: int, drawing: Placement | None, limits: Limits) -> Allocation | None:
    ready = board.ready_period(drawing) if drawing else board.release_period(order)
    count, late_weight, firsts, lots = board.problem.combinations["lots"][choice], board.late_weight(order), {}, []
    while len(lots) < count and not limits.reached:
        best = None
        for machine, cost in board.lot_costs(choice).items():
            if best and cost > best[0]:
                break
            if room := _first_room(board, choice, machine, firsts.get(machine, ready)):
                offer = cost + late_weight * board.late_periods(order, room.last), room.last, room
                best, firsts[machine] = min(best or offer, offer), room.first
        if not best:
            break
        lots.append(best[2])
        board.occupy(order, lots[-1])
    for lot in lots:
        board.occupy(order, lot, -1)
    return Allocation(choice, drawing, lots) if len(lots) == count and not limits.reached else None


def _first_room(board: Board, choice: int, machine: int, first: int, *diameter: int) -> Placement | None:
    while board.is_usable[machine]:
        room = board.place(machine, first, board.seconds(choice, machine))
        if room and all(
            board.spare(machine, at, load, board.spread(machine, at, *diameter)) >= 0 for at, load in room.loads
        ):
            return room
        first += 1
    return None
