"""The cheapest places for one order's lots within a window of time."""

import math

from ..core.compiled import hot, inlined
from ..core.problem import NONE, Record
from ..core.rules import lot_seconds
from .market import MOST_LOTS, Market, clock, price


@hot
def take_in_hand(market: Market, order: Record) -> float:
    """Lay out the order's bunching times for the functions below, and return the shortest."""
    market.order_seconds.fill(NONE)
    shortest = math.inf
    for row in range(order.first_routing, order.end_routing):
        routing = market.problem.routings[row]
        market.order_seconds[routing.machine] = routing.seconds
        shortest = min(shortest, routing.seconds)
    market.effort[0] += len(market.order_seconds) // 16
    return shortest


@inlined
def placed_lots(combination: Record) -> int:
    """How many of `market.slots` a call of `place_lots` fills."""
    return combination.lots if combination.lots <= MOST_LOTS else 0


@inlined
def least_lots_cost(market: Market, choice: int) -> float:
    """What a combination's lots cost if all go to the best buncher, for free."""
    lots, row = market.problem.combinations[choice].lots, market.ranking[choice]
    if lots > 0:
        for rank in range(market.bunchers.shape[1]):
            if market.order_seconds[market.bunchers[row, rank].machine] != NONE:
                return lots * market.bunchers[row, rank].lot_cost
    return 0.0


@hot
def place_lots(market: Market, choice: int, ready: int, end: int, limit: float) -> float:
    """The least cost, prices included, of the lots between `ready` and `end`; infinite unless it is under `limit`.

    Later time is never dearer, so the lots on a buncher run back to back up to `end`.
    """
    lots = placed_lots(market.problem.combinations[choice])
    least = least_lots_cost(market, choice)
    if lots == 0:
        return least if least < limit else math.inf
    dearest = limit - least / lots * (lots - 1)
    row, count = market.ranking[choice], 0
    for rank in range(market.bunchers.shape[1]):
        buncher = market.bunchers[row, rank]
        if buncher.lot_cost > dearest or buncher.lot_cost == math.inf:
            break
        market.effort[0] += 1
        if market.order_seconds[buncher.machine] == NONE:
            continue
        seconds = lot_seconds(market.order_seconds[buncher.machine], lots, market.problem.machines[buncher.machine])
        last = clock(market, buncher.machine, end)
        window = last - max(0, clock(market, buncher.machine, ready))
        for place in range(1, lots + 1):
            if place * seconds > window:
                break
            market.effort[0] += 2
            cost = buncher.lot_cost + price(market, buncher.machine, last - (place - 1) * seconds, seconds)
            if cost > dearest or not _keep(market, count, lots, cost, buncher.machine, seconds, place * seconds):
                break
            count = min(lots, count + 1)
            if count == lots:
                dearest = market.slots[lots - 1].cost
    total = 0.0
    for slot in range(count):
        total += market.slots[slot].cost
    return total if count == lots and total < limit else math.inf


@inlined
def _keep(market: Market, count: int, lots: int, cost: float, machine: int, seconds: int, span: int) -> bool:
    """Sort a slot in among the best so far, by cost and then span, unless it is worse than they all are."""
    slots, place = market.slots, count
    while place > 0 and (cost, span) < (slots[place - 1].cost, slots[place - 1].span):
        if place < lots:
            slots[place] = slots[place - 1]
        place -= 1
    if place == lots:
        return False
    slot = slots[place]
    slot.cost, slot.machine, slot.seconds, slot.span = cost, machine, seconds, span
    return True
