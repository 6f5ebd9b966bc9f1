"""Each order alone in the plant: the least that it can cost, and when it then ends."""

import math

import numpy as np

from ..compiling import kernel, kernel_part
from ..core.problem import NEVER, NONE, Problem, Record, Records, record
from ..core.rules import ROUNDING_SECONDS, changeover_seconds, finish, lot_ready, setup_mm
from .lots import late_cost, latest_end, place_lots, placed_lots, take_in_hand
from .priced_plant import PricedPlant

ALONE = record(cost=np.float64, choice=np.int64, end=np.int64)


def plan_alone(plant: PricedPlant, margin: float = 0.0) -> Records:
    """A row of ALONE for each order. The plant's time must be free, and its `ways` are completed here.

    Floors up to `margin` above their order's best are worked out in full.
    """
    alone = np.zeros(len(plant.problem.orders), ALONE)
    _plan_alone(plant, float(margin), alone)
    return alone


@kernel
def _plan_alone(plant: PricedPlant, margin: float, alone: Records) -> None:
    for index in range(len(alone)):
        order, best = plant.problem.orders[index], alone[index]
        shortest, first = take_in_hand(plant, order), order.first_combination
        likeliest, choices = 0, order.end_combination - first
        for turn in range(choices):
            _outline(plant, order, first + turn, shortest)
            if plant.ways[first + turn].floor < plant.ways[first + likeliest].floor:
                likeliest = turn
        best.cost = math.inf
        for turn in range(choices):
            choice = first + (likeliest + turn) % choices
            way = plant.ways[choice]
            if way.floor < best.cost + margin:
                way.floor, end = _least_cost(plant, order, choice, best.cost + margin)
                if way.floor < best.cost:
                    best.cost, best.choice, best.end = way.floor, choice, end


@kernel_part
def _outline(plant: PricedPlant, order: Record, choice: int, shortest: float) -> None:
    """What holds of a combination whichever bunchers it gets."""
    problem, combination, way = plant.problem, plant.problem.combinations[choice], plant.ways[choice]
    way.drawn = _earliest_drawn(problem, order, combination)
    if combination.lots:
        way.lot_seconds, rank = math.ceil(shortest / combination.lots - ROUNDING_SECONDS), 0
        while plant.in_hand[plant.bunchers[way.ranking, rank].machine].seconds == NONE:
            rank += 1
        way.least_lots_cost = combination.lots * plant.bunchers[way.ranking, rank].lot_cost
    way.floor = way.choice_cost + way.least_lots_cost + late_cost(problem, order, earliest_end(order, way, way.drawn))


@kernel_part
def _earliest_drawn(problem: Problem, order: Record, combination: Record) -> int:
    """The plant's own changeover rules are left out, since a detour may get round them."""
    if combination.machine == NONE:
        return order.drawn
    machine = problem.machines[combination.machine]
    # Some order must change the machine to this diameter first, though it may be another, before this one's release.
    changeover = changeover_seconds(machine, setup_mm(machine.diameter_mm, order.diameter_mm))
    return max(
        finish(problem.stops, machine, machine.available, changeover + combination.draw_seconds),
        finish(problem.stops, machine, order.release, combination.draw_seconds),
    )


@kernel_part
def earliest_end(order: Record, way: Record, drawn: int) -> int:
    """Even under overlap, the last lot starts after drawing."""
    return max(order.begun_end, max(order.release, drawn) + way.lot_seconds)


@kernel_part
def first_ready(problem: Problem, combination: Record, drawn: int) -> int:
    return lot_ready(problem, combination, drawn, 1) if problem.overlap and combination.lots > 1 else drawn


@kernel_part
def _least_cost(plant: PricedPlant, order: Record, choice: int, best: float) -> tuple[float, int]:
    """The cost and end under one combination, or `best` if it is no better. Ever earlier ends are tried in turn."""
    problem, combination, way = plant.problem, plant.problem.combinations[choice], plant.ways[choice]
    ready, soonest = first_ready(problem, combination, way.drawn), earliest_end(order, way, way.drawn)
    best_end, deadline = NEVER, 2 * NEVER
    while deadline >= soonest:
        limit = best - way.choice_cost - late_cost(problem, order, soonest)
        cost = way.choice_cost + place_lots(plant, choice, ready, deadline, limit)
        if cost == math.inf:
            break
        end = soonest
        for lot in range(placed_lots(combination)):
            slot = plant.slots[lot]
            buncher = problem.machines[slot.machine]
            start = max(ready + slot.carrying_seconds, max(order.release, buncher.available))
            end = max(end, finish(problem.stops, buncher, start, slot.span))
        late = late_cost(problem, order, end)
        if cost + late < best:
            best, best_end = cost + late, end
        if late == 0:
            break
        deadline = min(end - 1, latest_end(problem, order, best - cost))
    return best, best_end
