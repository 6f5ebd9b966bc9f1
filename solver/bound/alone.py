"""Each order alone in the plant: the least that it can cost, and the earliest that it can end."""

import math
from typing import NamedTuple

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel, kernel_part
from ..core.problem import NEVER, NO_WEIGHTS, NONE, Problem, Record, Records
from ..core.rules import ROUNDING_SECONDS, changeover_seconds, finish, is_reassigned, lot_ready, setup_mm
from .lots import least_lots_cost, place_lots, placed_lots, take_in_hand
from .priced_plant import PricedPlant, free_of_charge


class Alone(NamedTuple):
    floors: Records
    """By combination, a cost that its order cannot beat with it, setups aside."""
    choice: Records
    """By order, the combination with the least floor."""
    end: Records
    """By order, when it ends at that cost."""


class Earliest(NamedTuple):
    """Moments before which nothing can happen under one combination."""

    drawn: int
    ready: int
    """For the first lot."""
    end: int
    lot_seconds: int
    """The shortest that a lot can take."""


def earliest_ends(problem: Problem) -> Records:
    """The earliest that each order can end at any cost: its best plan when it is overdue and only lateness counts."""
    orders = problem.orders.copy()
    orders["due"], orders["priority"] = 0, 1
    rushed = problem._replace(orders=orders, weights=NO_WEIGHTS._replace(late_hours=3600.0))
    return plan_alone(free_of_charge(rushed), 0.0).end


@kernel
def plan_alone(plant: PricedPlant, margin: float) -> Alone:
    """The plant's time must be free. Floors up to `margin` above their order's best are worked out in full."""
    problem, count = plant.problem, len(plant.problem.orders)
    alone = Alone(np.zeros(len(problem.combinations)), np.zeros(count, np.int64), np.zeros(count, np.int64))
    for index in range(count):
        order = problem.orders[index]
        shortest = take_in_hand(plant, order)
        choices, first = order.end_combination - order.first_combination, order.first_combination
        likeliest = first
        for choice in range(first, order.end_combination):
            combination = problem.combinations[choice]
            alone.floors[choice] = reassignment_cost(problem, order, combination) + least_lots_cost(plant, choice)
            alone.floors[choice] += late_cost(problem, order, earliest(problem, order, combination, shortest).end)
            if alone.floors[choice] < alone.floors[likeliest]:
                likeliest = choice
        best = math.inf
        for turn in range(choices):
            choice = first + (likeliest - first + turn) % choices
            if alone.floors[choice] < best + margin:
                alone.floors[choice], end = _least_cost(plant, order, choice, shortest, best + margin)
                if alone.floors[choice] < best:
                    best, alone.choice[index], alone.end[index] = alone.floors[choice], choice, end
    return alone


@allocation_free_kernel
def _least_cost(plant: PricedPlant, order: Record, choice: int, shortest: float, best: float) -> tuple[float, int]:
    """The cost and end under one combination, or `best` if it is no better. Ever earlier ends are tried in turn."""
    problem, combination = plant.problem, plant.problem.combinations[choice]
    soonest, fixed = earliest(problem, order, combination, shortest), reassignment_cost(problem, order, combination)
    best_end, deadline = NEVER, 2 * NEVER
    while deadline >= soonest.end:
        limit = best - fixed - late_cost(problem, order, soonest.end)
        cost = fixed + place_lots(plant, choice, soonest.ready, deadline, limit)
        if cost == math.inf:
            break
        end = soonest.end
        for lot in range(placed_lots(combination)):
            buncher = problem.machines[plant.slots[lot].machine]
            end = max(end, finish(problem.stops, buncher, max(soonest.ready, buncher.available), plant.slots[lot].span))
        if cost + late_cost(problem, order, end) < best:
            best, best_end = cost + late_cost(problem, order, end), end
        if late_cost(problem, order, end) == 0:
            break
        deadline = min(end - 1, latest_end(problem, order, best - cost))
    return best, best_end


@allocation_free_kernel
def earliest(problem: Problem, order: Record, combination: Record, shortest: float) -> Earliest:
    lot = math.ceil(shortest / combination.lots - ROUNDING_SECONDS) if combination.lots else 0
    if combination.machine == NONE:
        return Earliest(order.release, order.release, order.release + lot, lot)
    machine = problem.machines[combination.machine]
    # Some order must change the machine to this diameter first, though it may be another, before this one's release.
    changeover = changeover_seconds(machine, setup_mm(machine.diameter_mm, order.diameter_mm))
    drawn = max(
        finish(problem.stops, machine, machine.available, changeover + combination.draw_seconds),
        finish(problem.stops, machine, order.release, combination.draw_seconds),
    )
    return Earliest(drawn, lot_ready(problem, combination, drawn, 1) if combination.lots else drawn, drawn + lot, lot)


@kernel_part
def reassignment_cost(problem: Problem, order: Record, combination: Record) -> float:
    return problem.weights.reassignment * (combination.machine != NONE and is_reassigned(order, combination))


@kernel_part
def late_cost(problem: Problem, order: Record, end: int) -> float:
    return problem.weights.late_hours * order.priority * max(0, end - order.due) / 3600


@kernel_part
def latest_end(problem: Problem, order: Record, late_budget: float) -> int:
    """The last moment at which the order can end with no more than this cost of lateness."""
    per_second = problem.weights.late_hours * order.priority / 3600
    return NEVER if per_second == 0 else int(min(NEVER, order.due + late_budget / per_second))
