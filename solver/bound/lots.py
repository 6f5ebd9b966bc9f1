"""The cheapest places for one order's lots within a window of time."""

import math

from ..core.compiled import allocation_free_kernel, kernel_part
from ..core.problem import NONE, Record
from ..core.rules import lot_seconds
from .priced_plant import MOST_LOTS, PricedPlant, clock, price


@allocation_free_kernel
def take_in_hand(plant: PricedPlant, order: Record) -> float:
    """Lay out the order's bunching times for the functions below, and return the shortest."""
    plant.order_seconds.fill(NONE)
    shortest = math.inf
    for row in range(order.first_routing, order.end_routing):
        routing = plant.problem.routings[row]
        plant.order_seconds[routing.machine] = routing.seconds
        shortest = min(shortest, routing.seconds)
    plant.effort[0] += len(plant.order_seconds) // 16
    return shortest


@kernel_part
def placed_lots(combination: Record) -> int:
    """How many of `plant.slots` a call of `place_lots` fills."""
    return combination.lots if combination.lots <= MOST_LOTS else 0


@kernel_part
def least_lots_cost(plant: PricedPlant, choice: int) -> float:
    """What a combination's lots cost if all go to the best buncher, for free."""
    lots, row = plant.problem.combinations[choice].lots, plant.ranking[choice]
    if lots > 0:
        for rank in range(plant.bunchers.shape[1]):
            if plant.order_seconds[plant.bunchers[row, rank].machine] != NONE:
                return lots * plant.bunchers[row, rank].lot_cost
    return 0.0


@allocation_free_kernel
def place_lots(plant: PricedPlant, choice: int, ready: int, end: int, limit: float) -> float:
    """The least cost, prices included, of the lots between `ready` and `end`; infinite unless it is under `limit`.

    Later time is never dearer, so the lots on a buncher run back to back up to `end`.
    """
    lots = placed_lots(plant.problem.combinations[choice])
    least = least_lots_cost(plant, choice)
    if lots == 0:
        return least if least < limit else math.inf
    dearest = limit - least / lots * (lots - 1)
    row, count = plant.ranking[choice], 0
    for rank in range(plant.bunchers.shape[1]):
        buncher = plant.bunchers[row, rank]
        if buncher.lot_cost > dearest or buncher.lot_cost == math.inf:
            break
        plant.effort[0] += 1
        if plant.order_seconds[buncher.machine] == NONE:
            continue
        seconds = lot_seconds(plant.order_seconds[buncher.machine], lots, plant.problem.machines[buncher.machine])
        last = clock(plant, buncher.machine, end)
        window = last - max(0, clock(plant, buncher.machine, ready))
        for place in range(1, lots + 1):
            if place * seconds > window:
                break
            plant.effort[0] += 2
            cost = buncher.lot_cost + price(plant, buncher.machine, last - (place - 1) * seconds, seconds)
            if cost > dearest or not _keep(plant, count, lots, cost, buncher.machine, seconds, place * seconds):
                break
            count = min(lots, count + 1)
            if count == lots:
                dearest = plant.slots[lots - 1].cost
    total = 0.0
    for slot in range(count):
        total += plant.slots[slot].cost
    return total if count == lots and total < limit else math.inf


@kernel_part
def _keep(plant: PricedPlant, count: int, lots: int, cost: float, machine: int, seconds: int, span: int) -> bool:
    """Sort a slot in among the best so far, by cost and then span, unless it is worse than they all are."""
    slots, place = plant.slots, count
    while place > 0 and (cost, span) < (slots[place - 1].cost, slots[place - 1].span):
        if place < lots:
            slots[place] = slots[place - 1]
        place -= 1
    if place == lots:
        return False
    slot = slots[place]
    slot.cost, slot.machine, slot.seconds, slot.span = cost, machine, seconds, span
    return True
