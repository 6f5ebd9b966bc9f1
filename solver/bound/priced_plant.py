"""The plant as one order sees it when other orders are replaced by a price on each machine's time.

Prices run on a machine's own clock, which starts when it is available and stands still over its stops. A second
costs the sum of the machine's prices at all later marks, so later work is never dearer than earlier work.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import kernel_argument, kernel_part
from ..core.measures import HOUR, is_reassigned
from ..core.problem import NONE, Problem, Records, record
from ..core.rules import next_stop

MARKS = 128
"""Moments at which a machine's capacity is counted. The i-th is at i² times the first, so early ones lie closer."""
MOST_LOTS = 64
"""More lots than this are not placed one by one; each counts at its least cost."""

WAY = record(
    choice_cost=np.float64,  # of taking this combination at all
    least_lots_cost=np.float64,  # if all lots go to the best buncher
    floor=np.float64,  # its order costs no less this way, changeovers aside
    drawn=np.int64,  # at the earliest
    lot_seconds=np.int64,  # at the shortest
    ranking=np.int64,  # its row of `bunchers`
)
BUNCHER = record(lot_cost=np.float64, carrying_seconds=np.int64, machine=np.int64)
TARIFF = record(paid=np.float64, per_second=np.float64)  # all time before a mark; a second after it
IN_HAND = record(seconds=np.float64, routing=np.int64)
SLOT = record(
    cost=np.float64,
    machine=np.int64,
    seconds=np.int64,
    span=np.int64,  # from its start to the end of the order
    carrying_seconds=np.int64,
)


@kernel_argument
class PricedPlant(NamedTuple):
    problem: Problem
    ways: Records
    """By combination. `alone` fills in what depends on the order's routings and times."""
    bunchers: Records
    """Rows of all machines, from the least lot cost up."""
    down_before: Records
    """By stop, the summed length of all earlier rows of `stops`."""
    clock_start: Records
    """By machine, what to take off its count of up time to make that 0 when it becomes available."""
    first_mark: float
    tariffs: Records
    """By machine and mark, after one entry for time 0."""
    surcharges: Records
    """By routing, what the order pays if all its lots go there."""
    in_hand: Records
    """Scratch: by machine, the routing of the order in hand. Its seconds are NONE if it has none."""
    slots: Records
    """Scratch: where the lots of the order in hand run."""
    effort: Records
    """One counter of the steps taken. It stands in for a clock, so that a bound can be reproduced."""


def free_of_charge(problem: Problem) -> PricedPlant:
    """The plant when all time is free."""
    combinations, machines = problem.combinations, len(problem.machines)
    # Combinations with the same spools and location rank the bunchers alike.
    kinds = combinations["fit"] + 1, combinations["location"] + 1
    occurs = np.zeros((len(problem.roller_mismatch) + 1, len(problem.location_bunchers) + 1), bool)
    occurs[kinds] = True
    ways = np.zeros(len(combinations), WAY)
    ways["ranking"] = (occurs.cumsum() - 1).reshape(occurs.shape)[kinds]
    ways["choice_cost"] = _choice_costs(problem)
    down_before = np.concatenate([[0], np.cumsum(problem.stops["end"] - problem.stops["start"])])
    return PricedPlant(
        problem,
        ways,
        bunchers=_ranked_bunchers(problem, *(np.argwhere(occurs).T - 1)),
        down_before=down_before,
        clock_start=_clock_starts(problem, down_before),
        first_mark=1.0,
        tariffs=np.zeros((machines, MARKS + 1), TARIFF),
        surcharges=np.zeros(len(problem.routings)),
        in_hand=np.zeros(machines, IN_HAND),
        slots=np.zeros(MOST_LOTS, SLOT),
        effort=np.zeros(1, np.int64),
    )


def _choice_costs(problem: Problem) -> Records:
    combinations, weights = problem.combinations, problem.weights
    fields = ("machine_in_force", "combination_in_force")  # Whole rows would be too large for millions of combinations.
    in_force = {name: problem.orders[name][combinations["order"]] for name in fields}
    before = in_force["combination_in_force"]
    is_changed = (before != NONE) & (before != np.arange(len(combinations)))
    return weights.reassignment * is_reassigned(in_force, combinations) + weights.changed_orders * is_changed


def _ranked_bunchers(problem: Problem, fits: Records, locations: Records) -> Records:
    machines, weights, origins = problem.machines, problem.weights, locations[:, None]
    mismatch = np.full((len(fits), len(machines)), NONE)
    mismatch[fits != NONE] = problem.roller_mismatch[fits[fits != NONE]]
    is_moved = (origins != NONE) & (origins != machines["location"])
    costs = weights.roller_mismatch * mismatch + weights.moves * is_moved
    costs += weights.changeover_hours * machines["changeover_seconds"] / HOUR
    bunchers = np.zeros(mismatch.shape, BUNCHER)
    bunchers["lot_cost"], bunchers["machine"] = np.where(mismatch == NONE, np.inf, costs), np.arange(len(machines))
    bunchers["carrying_seconds"] = problem.transport_seconds * is_moved
    return np.take_along_axis(bunchers, np.argsort(bunchers["lot_cost"], axis=1, kind="stable"), axis=1)


def _clock_starts(problem: Problem, down_before: Records) -> Records:
    starts = problem.machines["available"] - down_before[problem.machines["first_stop"]]
    for index, (available, first, end) in enumerate(problem.machines[["available", "first_stop", "end_stop"]].tolist()):
        stops = problem.stops[first:end]
        starts[index] -= (np.minimum(stops["end"], available) - np.minimum(stops["start"], available)).sum()
    return starts


def marks_of(plant: PricedPlant) -> Records:
    return plant.first_mark * np.arange(1, MARKS + 1) ** 2


def set_prices(plant: PricedPlant, prices: Records) -> None:
    """Charge `prices[machine, mark]` for each second of work that the machine does before the mark."""
    per_second = np.cumsum(prices[:, ::-1], axis=1)[:, ::-1]
    plant.tariffs["per_second"][:, :-1] = per_second
    plant.tariffs["paid"][:, 1:] = np.cumsum(per_second * np.diff(marks_of(plant), prepend=0), axis=1)


@kernel_part
def clock(plant: PricedPlant, index: int, time: int) -> int:
    """The seconds that a machine can have worked by `time`. Not positive before it is available."""
    stops, machine = plant.problem.stops, plant.problem.machines[index]
    stop = next_stop(stops, machine, time)
    if stop < machine.end_stop:
        time = min(time, stops[stop].start)
    return time - plant.down_before[stop] - plant.clock_start[index]


@kernel_part
def price(plant: PricedPlant, machine: int, end: int, seconds: int) -> float:
    """What the work costs that ends at `end` on the machine's clock."""
    if plant.tariffs[machine, 0].per_second == 0:
        return 0.0
    return max(0.0, _paid(plant, machine, end) - _paid(plant, machine, end - seconds))


@kernel_part
def marks_before(plant: PricedPlant, seconds: int) -> int:
    return min(MARKS, int(math.sqrt(max(0, seconds) / plant.first_mark)))


@kernel_part
def _paid(plant: PricedPlant, machine: int, seconds: int) -> float:
    mark = marks_before(plant, seconds)
    tariff = plant.tariffs[machine, mark]
    return tariff.paid + tariff.per_second * (seconds - plant.first_mark * mark * mark)
