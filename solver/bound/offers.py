"""What each order costs on each drawing machine when it must pay for machine time, and what time it then uses."""

import math

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel_part
from ..core.problem import NEVER, NONE, Record, Records, record
from ..core.rules import rewind, still_to_draw
from .alone import Alone, Earliest, earliest, late_cost, latest_end, reassignment_cost
from .lots import least_lots_cost, place_lots, placed_lots, take_in_hand
from .priced_plant import MARKS, PricedPlant, clock, price

OFFER = record(
    cost=np.float64,  # prices included, setups not
    share=np.float64,  # how much of the order is made this way
    ready=np.int64,  # the window of its lots
    end=np.int64,
    choice=np.int32,
    order=np.int32,
    machine=np.int32,  # the drawing machine, or NONE
)
STANDING = record(
    least=np.float64,  # the cost of the order's best offer
    reach=np.float64,  # offers that cost this much more than the best are left out
    slack=np.float64,  # by how much an offer may miss the true least cost on its machine
    end=np.int64,  # of the best offer
    choice=np.int64,
)


@allocation_free_kernel
def collect_offers(
    plant: PricedPlant, alone: Alone, standings: Records, offers: Records, precision: float, tried: Records
) -> int:
    """Fill `offers` with each order's best on each drawing machine within reach, and return how many there are.

    `tried` says for each combination whether to look at it.
    """
    problem, count = plant.problem, 0
    for index in range(len(problem.orders)):
        order, standing = problem.orders[index], standings[index]
        shortest = take_in_hand(plant, order)
        # Last round's best is likely to be good again, and a good cost prunes the rest.
        anchor = _open(offers[count], index, problem.combinations[standing.choice].machine, math.inf)
        soonest = earliest(problem, order, problem.combinations[standing.choice], shortest)
        _try_end(plant, order, standing.choice, soonest, standing.end, math.inf, anchor)
        standing.least, first = anchor.cost, count
        standing.slack = precision * (anchor.cost + standing.reach - alone.floors[alone.choice[index]])
        count += 1
        for choice in range(order.first_combination, order.end_combination):
            limit, machine = standing.least + standing.reach, problem.combinations[choice].machine
            if not tried[choice] or alone.floors[choice] >= limit - standing.slack:
                continue
            fresh = machine != anchor.machine and machine != offers[count - 1].machine
            offer = anchor if machine == anchor.machine else offers[count - 1]
            if fresh:
                offer = _open(offers[count], index, machine, limit)
            if alone.floors[choice] < offer.cost - standing.slack:
                _improve(plant, order, choice, shortest, min(limit, offer.cost), standing.slack, offer)
            count += fresh and offer.cost < limit
            standing.least = min(standing.least, offer.cost)
        for row in range(first, count):
            if offers[row].cost == standing.least:
                standing.choice, standing.end = offers[row].choice, offers[row].end
        plant.effort[0] += (order.end_combination - order.first_combination) // 4
    return count


@kernel_part
def _open(offer: Record, order: int, machine: int, cost: float) -> Record:
    offer.order, offer.machine, offer.cost, offer.share, offer.choice = order, machine, cost, 0.0, NONE
    return offer


@allocation_free_kernel
def _improve(
    plant: PricedPlant, order: Record, choice: int, shortest: float, limit: float, slack: float, offer: Record
) -> None:
    """Search all ends under one combination for a cost more than `slack` under `limit`.

    An earlier end never pays less for its time. So after trying one end, the next that is worth trying is the latest
    whose lateness could make up the difference.
    """
    problem, combination = plant.problem, plant.problem.combinations[choice]
    soonest = earliest(problem, order, combination, shortest)
    first_end = max(soonest.end, latest_end(problem, order, 0.0))
    unavoidable = late_cost(problem, order, first_end)
    _try_end(plant, order, choice, soonest, first_end, limit - unavoidable, offer)
    end, cost = 2 * NEVER, reassignment_cost(problem, order, combination) + least_lots_cost(plant, choice)
    while min(limit, offer.cost) - slack - cost > unavoidable:
        end = min(end - 1, latest_end(problem, order, min(limit, offer.cost) - slack - cost))
        if end <= first_end:
            break
        cost = _try_end(plant, order, choice, soonest, end, min(limit, offer.cost) - unavoidable, offer)


@allocation_free_kernel
def _try_end(
    plant: PricedPlant, order: Record, choice: int, soonest: Earliest, end: int, limit: float, offer: Record
) -> float:
    """The least cost, lateness aside, of ending by `end`, or `limit` if that is less. It may better the offer."""
    problem, combination = plant.problem, plant.problem.combinations[choice]
    fixed, late = reassignment_cost(problem, order, combination), late_cost(problem, order, end)
    least_drawing = _drawing_price(plant, combination, _drawn_by(plant, combination, soonest, end, end))
    ready = soonest.ready
    plant.effort[0] += 8
    # Dearer lots that start later may leave cheaper time for drawing.
    while True:
        lots_cost = place_lots(plant, choice, ready, end, limit - fixed - least_drawing)
        if lots_cost == math.inf:
            break
        start = _first_start(plant, combination, end)
        drawing = _drawing_price(plant, combination, _drawn_by(plant, combination, soonest, start, end))
        if fixed + lots_cost + drawing < limit:
            limit = fixed + lots_cost + drawing
            if limit + late < offer.cost:
                offer.cost, offer.choice, offer.ready, offer.end = limit + late, choice, ready, end
        if drawing <= least_drawing:
            break
        ready = start + 1
    return limit


@kernel_part
def _first_start(plant: PricedPlant, combination: Record, end: int) -> int:
    start = end
    for lot in range(placed_lots(combination)):
        slot = plant.slots[lot]
        start = min(start, rewind(plant.problem.stops, plant.problem.machines[slot.machine], end, slot.span))
    return start


@kernel_part
def _drawn_by(plant: PricedPlant, combination: Record, soonest: Earliest, first_start: int, end: int) -> int:
    """The latest end of drawing, on the drawing machine's clock."""
    if combination.machine == NONE:
        return 0
    latest = clock(plant, combination.machine, first_start)
    if combination.lots > 1:
        latest += still_to_draw(plant.problem, combination, 1)
    return min(latest, clock(plant, combination.machine, end - soonest.lot_seconds))


@kernel_part
def _drawing_price(plant: PricedPlant, combination: Record, drawn: int) -> float:
    return 0.0 if combination.machine == NONE else price(plant, combination.machine, drawn, combination.draw_seconds)


@allocation_free_kernel
def add_load(plant: PricedPlant, offers: Records, load: Records) -> None:
    """Add the work that the offers' shares put on each machine before each mark."""
    problem, in_hand, shortest = plant.problem, NONE, 0.0
    for row in range(len(offers)):
        offer = offers[row]
        if offer.share == 0:
            continue
        order, combination = problem.orders[offer.order], problem.combinations[offer.choice]
        if offer.order != in_hand:
            in_hand, shortest = offer.order, take_in_hand(plant, order)
        place_lots(plant, offer.choice, offer.ready, offer.end, math.inf)
        for lot in range(placed_lots(combination)):
            slot = plant.slots[lot]
            start = clock(plant, slot.machine, offer.end) - slot.span
            _add_work(plant, load, slot.machine, start, slot.seconds, offer.share)
        if combination.machine != NONE:
            soonest = earliest(problem, order, combination, shortest)
            drawn = _drawn_by(plant, combination, soonest, _first_start(plant, combination, offer.end), offer.end)
            seconds = combination.draw_seconds
            _add_work(plant, load, combination.machine, drawn - seconds, seconds, offer.share)


@kernel_part
def _add_work(plant: PricedPlant, load: Records, machine: int, start: int, seconds: int, share: float) -> None:
    for mark in range(MARKS):
        load[machine, mark] += share * min(seconds, max(0.0, plant.first_mark * (mark + 1) ** 2 - start))
