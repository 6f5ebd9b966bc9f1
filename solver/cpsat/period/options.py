"""What the model offers an order: everything if the problem is small, or else a sample that holds its allocation."""

import random
from typing import NamedTuple

from ...core.problem import NONE, Records
from .board import Allocation, Board, Placement

COMBINATIONS, BUNCHERS, PERIODS = 5, 4, 5
"""The size of a sample: combinations, bunchers for each of them, and first periods on each machine."""
PERIODS_BEYOND = 2
"""How far past the last period in use operations may begin."""


class Options(NamedTuple):
    bunchers: dict[int, list[int]]
    """By combination."""
    placements: dict[tuple[int, int], list[Placement]]
    """By lot count (0 for the drawing) and machine."""


def all_options(board: Board, order: int, horizon: int) -> Options:
    row = board.problem.orders[order]
    choices = range(row["first_combination"], row["end_combination"])
    bunchers = {choice: sorted(board.lot_costs(choice)) for choice in choices}
    periods = range(board.release_period(order), horizon + PERIODS_BEYOND + 1)
    return Options(bunchers, _placements(board, bunchers, periods))


class Sampler:
    def __init__(self, board: Board, floors: Records, seed: int) -> None:
        self.board, self.random, self.floors = board, random.Random(seed), floors

    def options(self, order: int, now: Allocation) -> Options:
        """Options that cost little by themselves are the likeliest to be drawn."""
        board, row = self.board, self.board.problem.orders[order]
        noise = self.random.expovariate(1) * board.late_weight(order)
        choices = sorted(
            range(row["first_combination"], row["end_combination"]),
            key=lambda choice: (self.floors[choice] + noise * self.random.random(), self.random.random()),
        )
        bunchers = {choice: self._bunchers(choice, noise) for choice in (now.choice, *choices[:COMBINATIONS])}
        bunchers[now.choice] = sorted({*bunchers[now.choice], *(lot.machine for lot in now.lots)})
        last = max(placement.last for placement in now.placements)
        placements = _placements(board, bunchers, range(board.release_period(order), last + PERIODS_BEYOND + 1))
        for key, (*found,) in placements.items():
            placements[key] = found[:2] + self.random.sample(found[2:], min(PERIODS - 2, len(found[2:])))
        for placement in now.placements:
            offered = placements[0 if placement is now.drawing else len(now.lots), placement.machine]
            offered += [placement] * (placement not in offered)
        return Options(bunchers, placements)

    def _bunchers(self, choice: int, noise: float) -> list[int]:
        costs = self.board.lot_costs(choice)
        likeliest = sorted(costs, key=lambda machine: costs[machine] + (1 + noise) * self.random.random())
        return likeliest[: max(BUNCHERS, self.board.problem.combinations["lots"][choice])]


def _placements(board: Board, bunchers: dict[int, list[int]], periods: range) -> dict[tuple[int, int], list[Placement]]:
    placements = {}
    for choice, machines in bunchers.items():
        drawer, lots = board.problem.combinations[choice][["machine", "lots"]].item()
        for key in [(0, drawer)] * (drawer != NONE) + [(lots, machine) for machine in machines]:
            if key not in placements:
                seconds = board.seconds(choice, key[1])
                placements[key] = [found for first in periods if (found := board.place(key[1], first, seconds))]
    return placements
