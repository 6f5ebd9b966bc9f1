from typing import NamedTuple


class Tuning(NamedTuple):
    bunchers_tried: int = 8
    combinations_tried: int = 3
    variants_tried: int = 2
    blink: float = 0.2
    rank_bias: float = 1.5
    keep_lots: float = 0.5
    allowance: float = 500.0
    string: float = 0.3
    together: float = 0.7
    shun: float = 0.7
    noise: float = 1.0
    hope: float = 1.0
    reach: float = 30.0
    focus: float = 0.0
    hot: float = 500.0
    cold: float = 10.0
    w_relocate: float = 30
    w_swap: float = 10
    w_eject: float = 10
    w_transfer: float = 5
    w_shift: float = 15
    w_swap_along: float = 3
    w_reverse: float = 3
    w_respool: float = 5
    w_respool_two: float = 3
    w_move_lot: float = 5
    w_eject_lot: float = 5
    w_swap_lots: float = 6
