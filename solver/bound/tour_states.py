"""How a drawing machine's tour can pass a gap between two diameters.

In each phase the machine visits one stretch of diameters, from where the phase before left it. Seen from a gap, each
stretch lies ahead, around it or behind, and so does the machine's position at each turn of phase. Going up the
diameters, a state can only advance, which lets one sweep find the best tour.
"""

from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ..core.problem import Records, record

AHEAD, AROUND, BEHIND = range(3)
STATE = record(
    crossings=np.float64,  # how often the tour passes the gap
    phases=np.int32,  # a bit for each phase whose stretch is around it
    has_started=np.bool_,  # whether the machine's present diameter is behind
)
CHANGE = record(before=np.int32, after=np.int32)
_State = tuple[tuple[int, ...], tuple[int, ...]]
"""The positions and the stretches."""


class TourStates(NamedTuple):
    states: Records
    """The first has all ahead and the last all behind. A change leads only to a later one."""
    arrivals: Records
    """Changes at a diameter before its orders are counted: a stretch begins, or a position is reached."""
    departures: Records
    """Changes after that: a stretch ends."""


@cache
def tour_states(phases: int) -> TourStates:
    states = [
        (positions, stretches)
        for positions in product((AHEAD, BEHIND), repeat=phases + 1)
        for stretches in product(*({AROUND, old} if old == new else {AROUND} for old, new in pairwise(positions)))
    ]
    numbers = {state: number for number, state in enumerate(sorted(states))}
    described = [_described(*state) for state in numbers]
    arrivals = _changes(numbers, 1, AHEAD, AROUND) + _changes(numbers, 0, AHEAD, BEHIND)
    departures = _changes(numbers, 1, AROUND, BEHIND)
    return TourStates(np.array(described, STATE), np.array(sorted(arrivals), CHANGE), np.array(departures, CHANGE))


def _described(positions: tuple[int, ...], stretches: tuple[int, ...]) -> tuple[int, int, bool]:
    """A phase passes a gap once if it ends on the other side, and otherwise goes there and back."""
    around = [phase for phase, stretch in enumerate(stretches) if stretch == AROUND]
    crossings = sum(1 + (positions[phase] == positions[phase + 1]) for phase in around)
    return crossings, sum(1 << phase for phase in around), positions[0] == BEHIND


def _changes(numbers: dict[_State, int], part: int, old: int, new: int) -> list[tuple[int, int]]:
    """The pairs of states that differ in one position (part 0) or one stretch (part 1)."""
    changes = []
    for state, number in numbers.items():
        for place in (place for place, value in enumerate(state[part]) if value == old):
            changed = (*state[part][:place], new, *state[part][place + 1 :])
            if (after := (state[0], changed) if part else (changed, state[1])) in numbers:
                changes.append((number, numbers[after]))
    return changes
