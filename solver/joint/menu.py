"""How often each move is tried, given what there is to decide in a problem."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..core.problem import Problem, Records


class Move(IntEnum):
    """The moves of drawing come first, so that one comparison tells them from those of bunching."""

    RELOCATE = 0
    TRADE = 1
    EJECT = 2
    TRANSFER = 3
    EXCHANGE = 4
    SHIFT = 5
    SWAP = 6
    REVERSE = 7
    RESPOOL = 8
    RESPOOL_PAIR = 9
    MOVE_LOT = 10
    EJECT_LOT = 11
    SWAP_LOTS = 12


# With setups and without. Setups make two orders a poor fit for each other's place, and make runs worth moving.
SHARES = {
    Move.RELOCATE: (40, 20),
    Move.TRADE: (4, 50),
    Move.EJECT: (5, 40),
    Move.TRANSFER: (20, 0),
    Move.EXCHANGE: (6, 55),
    Move.SHIFT: (50, 20),
    Move.SWAP: (3, 20),
    Move.REVERSE: (25, 0),
    Move.RESPOOL: (2, 4),
    Move.RESPOOL_PAIR: (3, 6),
    Move.MOVE_LOT: (2, 4),
    Move.EJECT_LOT: (8, 16),
    Move.SWAP_LOTS: (5, 10),
}
# A move that scans a whole machine is tried less often where sequences are longer than this.
USUAL_SEQUENCE = 60


class Menu(NamedTuple):
    moves: Records
    """Each move, as many times as its share."""
    reach: float
    """The mean length of a drawing machine's sequence, and so the farthest that a move along one looks."""
    own_cost_leeway: float
    """By how much, on average, an order's own cost may rise in the hope that others gain."""


def make_menu(problem: Problem, own_cost_leeway: float) -> Menu:
    drawable = problem.combinations[problem.combinations["draw_seconds"] > 0]
    machines = len(np.unique(drawable["machine"]))
    reach = len(np.unique(drawable["order"])) / max(1, machines)
    has_setups = problem.weights.setup_mm > 0 or problem.machines["changeover_seconds"].any()
    has_setups = has_setups and len(np.unique(problem.orders["diameter_mm"])) > 1
    shares = np.array([SHARES[move][0 if has_setups else 1] for move in Move], float)
    shares[: Move.SHIFT] *= USUAL_SEQUENCE / max(USUAL_SEQUENCE, reach)
    shares[Move.EXCHANGE] *= machines > 1
    shares[: Move.RESPOOL] *= machines > 0
    shares[Move.RESPOOL :] *= problem.combinations["lots"].any()
    moves = np.repeat(np.arange(len(Move), dtype=np.int8), np.round(4 * shares).astype(int))
    return Menu(moves, max(4.0, 1.2 * reach), own_cost_leeway)
