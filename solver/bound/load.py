"""The machine time that offers use."""

import math

import numpy as np

from ..compiling import kernel, kernel_part
from ..core.problem import NONE, Records
from .lots import place_lots, placed_lots, take_in_hand
from .priced_plant import MARKS, PricedPlant, clock, marks_before, marks_of


def load_of(plant: PricedPlant, offers: Records, shares: Records) -> tuple[Records, Records]:
    """By machine and mark, the work before the mark; and by routing, the share of the order's lots that go there.

    `shares` says how much of its order each offer makes.
    """
    ramps, uses = np.zeros((2, len(plant.problem.machines), MARKS + 1)), np.zeros(len(plant.problem.routings))
    _add_offers(plant, offers, shares, ramps, uses)
    slopes, offsets = np.cumsum(ramps[:, :, :MARKS], axis=2)
    return slopes * marks_of(plant) - offsets, uses


@kernel
def _add_offers(plant: PricedPlant, offers: Records, shares: Records, ramps: Records, uses: Records) -> None:
    problem, in_hand = plant.problem, NONE
    for row in range(len(offers)):
        offer, share = offers[row], shares[row]
        combination = problem.combinations[offer.choice]
        if combination.order != in_hand:
            in_hand = combination.order
            take_in_hand(plant, problem.orders[in_hand])
        place_lots(plant, offer.choice, offer.ready, offer.end, math.inf)
        for lot in range(placed_lots(combination)):
            slot = plant.slots[lot]
            end = clock(plant, slot.machine, offer.end) - slot.span + slot.seconds
            _add_work(plant, ramps, slot.machine, end, slot.seconds, share)
            uses[plant.in_hand[slot.machine].routing] += share / combination.lots
        if combination.machine != NONE:
            _add_work(plant, ramps, combination.machine, offer.drawn, combination.draw_seconds, share)


@kernel_part
def _add_work(plant: PricedPlant, ramps: Records, machine: int, end: int, seconds: int, share: float) -> None:
    """Work done rises from its start and stops rising at its end. Each is noted at the first mark that it affects."""
    first, last = marks_before(plant, end - seconds), marks_before(plant, end)
    ramps[0, machine, first] += share
    ramps[1, machine, first] += share * (end - seconds)
    ramps[0, machine, last] -= share
    ramps[1, machine, last] -= share * end
