"""One thread's population of sequences."""

import numpy as np

from ..core.compiled import allocation_free_kernel
from ..core.problem import Records
from .descent import GAIN, Line, descend

SIZE = 40
# After this many children in a row that find no place in it, a population is given up for a new one.
PATIENCE = 300
# A child that shares more than this of its changeovers with a member competes with that member alone.
ALIKE = 0.8


class Population:
    def __init__(self, line: Line, start: Records, seed: int) -> None:
        self._line, self._random = line._replace(places=line.places.copy()), np.random.default_rng(seed)
        self._members, self._costs = np.zeros((SIZE, len(start)), np.int64), np.full(SIZE, np.inf)
        self._successors, self._failures = np.zeros((SIZE, len(start) + 1), np.int64), 0
        self.best, self.best_cost = start, np.inf
        self._first = [start.copy()]

    def breed(self) -> None:
        """Add one sequence: a random one while there is room, and then a child of two members."""
        count, is_full = self._members.shape[1], np.isfinite(self._costs).all()
        child = (
            self._first.pop()
            if self._first
            else np.zeros(count, np.int64)
            if is_full
            else self._random.permutation(count)
        )
        draws = self._random.random(4) if is_full else np.zeros(0)
        cost, is_admitted = _raise_child(
            self._line, self._members, self._successors, self._costs, draws, child, np.zeros(count + 1, np.int64)
        )
        if cost < self.best_cost:
            self.best, self.best_cost = child, cost
        self._failures = 0 if is_admitted else self._failures + 1
        if self._failures > PATIENCE:
            self._costs[:], self._failures = np.inf, 0


@allocation_free_kernel
def _raise_child(
    line: Line, members: Records, successors: Records, costs: Records, draws: Records, child: Records, scratch: Records
) -> tuple[float, bool]:
    count = len(child)
    if len(draws):
        # A stretch of one parent keeps its places, and the other orders fill the rest as the other parent has them.
        one = int(draws[0] * SIZE)
        mother, father = members[one], members[(one + 1 + int(draws[1] * (SIZE - 1))) % SIZE]
        length = int(count * (0.25 + 0.5 * draws[2]))
        first, place = int(draws[3] * (count - length + 1)), 0
        for index in range(first, first + length):
            child[index], scratch[mother[index]] = mother[index], 1
        for order in father:
            if not scratch[order]:
                place += length * (place == first)
                child[place], place = order, place + 1
    for index in range(count):
        line.places[index + 1].subject = child[index]
    cost = descend(line)
    for index in range(count + 1):
        scratch[line.places[index].subject] = line.places[index + 1].subject
    for index in range(count):
        child[index] = line.places[index + 1].subject
    rival, most_shared = 0, 0
    for member in range(SIZE):
        shared = 0
        for subject in range(count + 1):
            shared += successors[member, subject] == scratch[subject]
        if shared > max(most_shared, ALIKE * count) and costs[member] < np.inf and len(draws):
            rival, most_shared = member, shared
        elif not most_shared and costs[member] > costs[rival]:
            rival = member
    if cost >= costs[rival] - GAIN:
        return cost, False
    costs[rival] = cost
    for index in range(count):
        members[rival, index] = child[index]
    for subject in range(count + 1):
        successors[rival, subject] = scratch[subject]
    return cost, True
