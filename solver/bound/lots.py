"""The cheapest places for one order's lots within a window of time, and what its end costs."""

import math

from ..compiling import kernel_part
from ..core.problem import NEVER, NONE, Problem, Record
from ..core.rules import lot_seconds
from .priced_plant import MOST_LOTS, PricedPlant, clock, price


@kernel_part
def take_in_hand(plant: PricedPlant, order: Record) -> float:
    """Lay out the order's routings for the functions below, and return its shortest bunching time."""
    for machine in range(len(plant.in_hand)):
        plant.in_hand[machine].seconds = NONE
    shortest = math.inf
    for row in range(order.first_routing, order.end_routing):
        routing = plant.problem.routings[row]
        in_hand = plant.in_hand[routing.machine]
        in_hand.seconds, in_hand.routing = routing.seconds, row
        shortest = min(shortest, routing.seconds)
    plant.effort[0] += len(plant.in_hand) // 16
    return shortest


@kernel_part
def placed_lots(combination: Record) -> int:
    """How many of `plant.slots` a call of `place_lots` fills."""
    return combination.lots if combination.lots <= MOST_LOTS else 0


@kernel_part
def place_lots(plant: PricedPlant, choice: int, ready: int, end: int, limit: float) -> float:
    """The least cost, prices included, of the lots between `ready` and `end`; infinite unless it is under `limit`.

    Later time is never dearer, so the lots on a buncher run back to back up to `end`.
    """
    combination, way = plant.problem.combinations[choice], plant.ways[choice]
    lots, release = placed_lots(combination), plant.problem.orders[combination.order].release
    if lots == 0:
        return way.least_lots_cost if way.least_lots_cost < limit else math.inf
    dearest, count = limit - way.least_lots_cost / lots * (lots - 1), 0
    for rank in range(len(plant.in_hand)):
        buncher = plant.bunchers[way.ranking, rank]
        if buncher.lot_cost > dearest or buncher.lot_cost == math.inf:
            break
        plant.effort[0] += 1
        in_hand = plant.in_hand[buncher.machine]
        if in_hand.seconds == NONE:
            continue
        seconds = lot_seconds(in_hand.seconds, lots, plant.problem.machines[buncher.machine])
        last = clock(plant, buncher.machine, end)
        window = last - max(0, clock(plant, buncher.machine, max(release, ready + buncher.carrying_seconds)))
        span = seconds
        while span <= window:
            plant.effort[0] += 2
            cost = buncher.lot_cost + plant.surcharges[in_hand.routing] / lots
            cost += price(plant, buncher.machine, last - span + seconds, seconds)
            if cost > dearest or not _keep(plant, count, lots, cost, buncher, seconds, span):
                break
            count, span = min(lots, count + 1), span + seconds
            if count == lots:
                dearest = plant.slots[lots - 1].cost
    total = 0.0
    for slot in range(count):
        total += plant.slots[slot].cost
    return total if count == lots and total < limit else math.inf


@kernel_part
def _keep(plant: PricedPlant, count: int, lots: int, cost: float, buncher: Record, seconds: int, span: int) -> bool:
    """Sort a slot in among the best so far, by cost and then span, unless it is worse than they all are."""
    slots, place = plant.slots, count
    while place > 0 and (
        cost < slots[place - 1].cost or (cost == slots[place - 1].cost and span < slots[place - 1].span)
    ):
        if place < lots:
            slots[place] = slots[place - 1]
        place -= 1
    if place == lots:
        return False
    slot = slots[place]
    slot.cost, slot.seconds, slot.span = cost, seconds, span
    slot.machine, slot.carrying_seconds = buncher.machine, buncher.carrying_seconds
    return True


@kernel_part
def late_cost(problem: Problem, order: Record, end: int) -> float:
    weights = problem.weights
    return (
        weights.late_orders + weights.late_hours * order.priority * (end - order.due) / 3600 if end > order.due else 0.0
    )


@kernel_part
def latest_end(problem: Problem, order: Record, late_budget: float) -> int:
    """The last moment at which the order can end with no more than this cost of lateness."""
    per_second, left = problem.weights.late_hours * order.priority / 3600, late_budget - problem.weights.late_orders
    if left < 0:
        return order.due
    return NEVER if per_second == 0 else int(min(NEVER, order.due + left / per_second))
