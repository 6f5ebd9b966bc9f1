"""How often each move is tried, given what there is to decide in a problem."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..compiling import kernel_argument
from ..core.problem import Problem, Records
from .prices import Prices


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
    SLIDE = 8
    RESPOOL = 9
    RESPOOL_PAIR = 10
    MOVE_LOT = 11
    EJECT_LOT = 12
    SWAP_LOTS = 13


class Shares(NamedTuple):
    with_setups: int
    """Setups make two orders a poor fit for each other's place, and make runs worth moving."""
    without_setups: int
    when_idling: int
    """Drawings then keep their times unless they are moved, and most of the cost is decided among the bunchers."""


SHARES = {
    Move.RELOCATE: Shares(40, 20, 60),
    Move.TRADE: Shares(4, 50, 8),
    Move.EJECT: Shares(5, 40, 15),
    Move.TRANSFER: Shares(20, 0, 3),
    Move.EXCHANGE: Shares(6, 55, 6),
    Move.SHIFT: Shares(50, 20, 15),
    Move.SWAP: Shares(3, 20, 0),
    Move.REVERSE: Shares(25, 0, 0),
    Move.SLIDE: Shares(0, 0, 30),
    Move.RESPOOL: Shares(2, 4, 5),
    Move.RESPOOL_PAIR: Shares(3, 6, 5),
    Move.MOVE_LOT: Shares(2, 4, 20),
    Move.EJECT_LOT: Shares(8, 16, 25),
    Move.SWAP_LOTS: Shares(5, 10, 10),
}
# A move that scans a whole machine is tried less often where sequences are longer than this.
USUAL_SEQUENCE = 60


@kernel_argument
class Menu(NamedTuple):
    moves: Records
    """Each move, as many times as its share."""
    orders: Records
    """Those that a move may start from. Others only make room for them."""
    reach: float
    """The mean length of a drawing machine's sequence, and so the farthest that a move along one looks."""
    own_cost_leeway: float
    """By how much, on average, an order's own cost may rise in the hope that others gain."""


def make_menu(problem: Problem, prices: Prices, own_cost_leeway: float, chosen: Records) -> Menu:
    is_drawn = problem.combinations["draw_seconds"] > 0
    machines, orders = (len(np.unique(problem.combinations[name][is_drawn])) for name in ("machine", "order"))
    reach = orders / max(1, machines)
    has_setups = problem.weights.setup_mm > 0 or problem.machines["changeover_seconds"].any()
    has_setups = has_setups and len(np.unique(problem.orders["diameter_mm"])) > 1
    column = "with_setups" if has_setups or prices.ruled_drawing else "without_setups"
    shares = np.array([getattr(SHARES[move], "when_idling" if prices.may_idle else column) for move in Move], float)
    shares[: Move.SHIFT] *= USUAL_SEQUENCE / max(USUAL_SEQUENCE, reach)
    shares[Move.EXCHANGE] *= machines > 1
    shares[: Move.RESPOOL] *= machines > 0
    shares[Move.RESPOOL :] *= problem.combinations["lots"].any()
    moves = np.repeat(np.arange(len(Move), dtype=np.int8), np.round(4 * shares).astype(int))
    return Menu(moves, chosen, max(4.0, 1.2 * reach), own_cost_leeway)
