"""The plant as one order sees it when other orders are replaced by a price on each machine's time.

Prices run on a machine's own clock, which starts when it is available and stands still over its stops. A second
costs the sum of the machine's prices at all later marks, so later work is never dearer than earlier work.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core.compiled import kernel, kernel_part
from ..core.problem import NONE, Problem, Records, record
from ..core.rules import lot_cost, next_stop

MARKS = 32
"""Moments at which a machine's capacity is counted. The i-th is at i² times the first, so early ones lie closer."""
MOST_LOTS = 64
"""More lots than this are not placed one by one; each counts at its least cost."""

TARIFF = record(paid=np.float64, per_second=np.float64)  # all time before a mark; a second after it
BUNCHER = record(lot_cost=np.float64, machine=np.int64)
SLOT = record(cost=np.float64, machine=np.int64, seconds=np.int64, span=np.int64)  # span: from its start to the end


class PricedPlant(NamedTuple):
    problem: Problem
    down_before: Records
    """By stop, the summed length of all earlier rows of `stops`."""
    clock_start: Records
    """By machine, what to take off its count of up time to make that 0 when it becomes available."""
    ranking: Records
    """By combination, its row of `bunchers`."""
    bunchers: Records
    """Rows of all machines, from the least lot cost up."""
    first_mark: float
    tariffs: Records
    """By machine and mark, after one entry for time 0."""
    order_seconds: Records
    """Scratch: by machine, the bunching time of the order in hand, or NONE."""
    slots: Records
    """Scratch: where the lots of the order in hand run."""
    effort: Records
    """One counter of the steps taken. It stands in for a clock, so that a bound can be reproduced."""


def free_of_charge(problem: Problem) -> PricedPlant:
    """The plant when all time is free."""
    combinations, machines = problem.combinations, len(problem.machines)
    sources = combinations["fit"].astype(np.int64) << 32 | (combinations["location"] + 1)
    _, examples, ranking = np.unique(sources, return_index=True, return_inverse=True)
    bunchers = np.zeros((len(examples), machines), BUNCHER)
    costs = _lot_costs(problem, examples)
    bunchers["machine"] = np.argsort(costs, axis=1, kind="stable")
    bunchers["lot_cost"] = np.take_along_axis(costs, bunchers["machine"], axis=1)
    plant = PricedPlant(
        problem,
        down_before=np.concatenate([[0], np.cumsum(problem.stops["end"] - problem.stops["start"])]),
        clock_start=np.zeros(machines, np.int64),
        ranking=ranking.astype(np.int32),
        bunchers=bunchers,
        first_mark=1.0,
        tariffs=np.zeros((machines, MARKS + 1), TARIFF),
        order_seconds=np.zeros(machines),
        slots=np.zeros(MOST_LOTS, SLOT),
        effort=np.zeros(1, np.int64),
    )
    _start_clocks(plant)
    return plant


def marks_of(plant: PricedPlant) -> Records:
    return plant.first_mark * np.arange(1, MARKS + 1) ** 2


def set_prices(plant: PricedPlant, prices: Records) -> None:
    """Charge `prices[machine, mark]` for each second of work that the machine does before the mark."""
    per_second = np.cumsum(prices[:, ::-1], axis=1)[:, ::-1]
    plant.tariffs["per_second"][:, :-1] = per_second
    plant.tariffs["paid"][:, 1:] = np.cumsum(per_second * np.diff(marks_of(plant), prepend=0), axis=1)


@kernel
def _lot_costs(problem: Problem, combinations: Records) -> Records:
    costs = np.full((len(combinations), len(problem.machines)), math.inf)
    for row in range(len(combinations)):
        combination = problem.combinations[combinations[row]]
        if combination.fit != NONE:
            for machine in range(len(problem.machines)):
                costs[row, machine] = lot_cost(problem, combination, machine)
    return costs


@kernel
def _start_clocks(plant: PricedPlant) -> None:
    for machine in range(len(plant.clock_start)):
        plant.clock_start[machine] = clock(plant, machine, plant.problem.machines[machine].available)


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
    return max(0.0, _paid(plant, machine, end) - _paid(plant, machine, end - seconds))


@kernel_part
def _paid(plant: PricedPlant, machine: int, seconds: int) -> float:
    mark = min(MARKS, int(math.sqrt(max(0, seconds) / plant.first_mark)))
    tariff = plant.tariffs[machine, mark]
    return tariff.paid + tariff.per_second * (seconds - plant.first_mark * mark * mark)
