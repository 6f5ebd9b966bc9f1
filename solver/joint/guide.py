"""What the search works out once, so that it can try the promising choices first."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_argument, kernel_part
from ..core.problem import NONE, Problem, Record, Records, record
from ..core.rules import carrying_seconds, finish, lot_cost, lot_seconds
from .prices import Prices, end_cost
from .tariff import Tariff

# Beyond this many bunchers for one order, the dearest and slowest are never tried.
MOST_CANDIDATES = 200
# In choosing a quick buncher, the price of being late at all counts as that of this much lateness.
LATE_STEP_SECONDS = 12 * 3600
# Rows between two looks at the clock: about a tenth of a second, and more than a week has.
GROUPS_AT_A_TIME, COMBINATIONS_AT_A_TIME = 10_000, 200_000

PROSPECT = record(
    cheap_cost=np.float64,  # every lot on the cheapest buncher
    quick_cost=np.float64,  # every lot on the buncher that is best when the order is late
    choice_cost=np.float64,  # the part of both that no buncher changes
    cheap_seconds=np.int64,
    quick_seconds=np.int64,
    first_candidate=np.int32,
    end_candidate=np.int32,
)
RANKED = record(alone_cost=np.float64, combination=np.int32, machine=np.int32)


@kernel_argument
class Guide(NamedTuple):
    prospects: Records
    """By combination: what bunching would cost and take in an empty plant."""
    candidates: Records
    """Rows of `routings` that fit a combination: the cheapest first, and among equals the fastest."""
    ranking: Records
    """Each order's combinations, in the same rows as in the problem, sorted by their cost in an empty plant."""


def list_candidates(problem: Problem, check_time: Callable[[], None] = lambda: None) -> Guide:
    """A guide that is still to be appraised. In a large problem `check_time` is called now and then, and may raise."""
    combinations = problem.combinations
    # Combinations of one order with the same spools and location share their candidates.
    key = np.ravel_multi_index(
        (combinations["order"], combinations["fit"] + 1, combinations["location"] + 1),
        (len(problem.orders) + 1, len(problem.roller_mismatch) + 1, len(problem.location_bunchers) + 1),
    )
    _, examples, groups = np.unique(key, return_index=True, return_inverse=True)
    routing_counts = problem.orders["end_routing"] - problem.orders["first_routing"]
    room = np.minimum(routing_counts, MOST_CANDIDATES)[combinations["order"][examples]].sum()
    guide = Guide(np.zeros(len(combinations), PROSPECT), np.empty(room, np.int32), np.zeros(len(combinations), RANKED))
    routing_orders = np.repeat(np.arange(len(problem.orders), dtype=np.int32), routing_counts)
    # Like machines are ranked differently for each order, or all orders would crowd onto the first.
    rotation = (problem.routings["machine"] + 97 * routing_orders) % max(1, len(problem.machines))
    fastest_first = _sorted_by_order(problem.orders["end_routing"], rotation, problem.routings["seconds"])
    bounds = np.zeros(len(examples) + 1, np.int64)
    costs = np.empty(MOST_CANDIDATES)
    for first, end in _batches(len(examples), GROUPS_AT_A_TIME, check_time):
        _list_candidates(problem, examples[first:end], fastest_first, guide.candidates, bounds[first:], costs)
    guide.prospects["first_candidate"], guide.prospects["end_candidate"] = bounds[groups], bounds[groups + 1]
    return guide


def appraised(tariff: Tariff, guide: Guide, check_time: Callable[[], None] = lambda: None) -> Guide:
    """The same candidates, with the prospects and the ranking that this tariff gives."""
    problem, prices, jobs = tariff.problem, tariff.prices, tariff.jobs
    combinations, prospects, ranking = problem.combinations, guide.prospects.copy(), guide.ranking.copy()
    prospects["choice_cost"] = tariff.choice_costs
    for first, end in _batches(len(combinations), COMBINATIONS_AT_A_TIME, check_time):
        _appraise(problem, Guide(prospects, guide.candidates, ranking), prices, jobs, first, end)
    best_first = (combinations["lots"], combinations["draw_seconds"], ranking["alone_cost"])
    return Guide(prospects, guide.candidates, ranking[_sorted_by_order(problem.orders["end_combination"], *best_first)])


def _batches(count: int, size: int, between: Callable[[], None]) -> Iterator[tuple[int, int]]:
    for first in range(0, count, size):
        if first:
            between()
        yield first, min(first + size, count)


def _sorted_by_order(ends: Records, *keys: Records) -> Records:
    """`np.lexsort` of each order's own rows. With millions of rows, one sort of all takes several times as long."""
    rows = np.empty(len(keys[0]), np.int32)
    for first, end in pairwise([0, *ends.tolist()]):
        rows[first:end] = first + np.lexsort([key[first:end] for key in keys])
    return rows


@kernel_part
def expected_cost(prices: Prices, prospect: Record, job: Record, drawn: int) -> float:
    """An order's own cost with idle bunchers, if its drawing ends then."""
    return min(
        prospect.cheap_cost + end_cost(prices, job, drawn + prospect.cheap_seconds),
        prospect.quick_cost + end_cost(prices, job, drawn + prospect.quick_seconds),
    )


@kernel_part
def alone_cost(problem: Problem, guide: Guide, order: int) -> float:
    """What an order is expected to cost in an empty plant, in its best combination."""
    return guide.ranking[problem.orders[order].first_combination].alone_cost


@kernel
def _list_candidates(
    problem: Problem, examples: Records, fastest_first: Records, candidates: Records, bounds: Records, costs: Records
) -> None:
    for group, example in enumerate(examples):
        combination = problem.combinations[example]
        order, kept, count = problem.orders[combination.order], candidates[bounds[group] :], 0
        for routing in fastest_first[order.first_routing : order.end_routing]:
            cost = lot_cost(problem, combination, problem.routings[routing].machine)
            if cost == math.inf or (count == MOST_CANDIDATES and cost >= costs[-1]):
                continue
            count = min(count + 1, MOST_CANDIDATES)
            place = count - 1
            while place > 0 and costs[place - 1] > cost:
                costs[place], kept[place] = costs[place - 1], kept[place - 1]
                place -= 1
            costs[place], kept[place] = cost, routing
        bounds[group + 1] = bounds[group] + count


@kernel
def _appraise(problem: Problem, guide: Guide, prices: Prices, jobs: Records, first: int, end: int) -> None:
    for row in range(first, end):
        combination = problem.combinations[row]
        order, job, prospect = problem.orders[combination.order], jobs[combination.order], guide.prospects[row]
        rate = job.rate + job.promise_rate + (job.late_step + job.risk) / LATE_STEP_SECONDS
        prospect.cheap_cost = prospect.quick_cost = prospect.choice_cost
        turns = -(-combination.lots // max(1, prospect.end_candidate - prospect.first_candidate))
        for candidate in range(prospect.first_candidate, prospect.end_candidate):
            routing = problem.routings[guide.candidates[candidate]]
            cost = prospect.choice_cost + combination.lots * lot_cost(problem, combination, routing.machine)
            is_first = candidate == prospect.first_candidate
            quick_total = prospect.quick_cost + rate * prospect.quick_seconds
            if cost >= quick_total and not is_first:
                break
            seconds = turns * lot_seconds(routing.seconds, combination.lots, problem.machines[routing.machine])
            seconds += carrying_seconds(problem, combination, routing.machine)
            if is_first:
                prospect.cheap_cost, prospect.cheap_seconds = cost, seconds
            if is_first or cost + rate * seconds < quick_total:
                prospect.quick_cost, prospect.quick_seconds = cost, seconds
        drawn = max(job.earliest, order.drawn)
        if combination.machine != NONE:
            machine = problem.machines[combination.machine]
            drawn = finish(problem.stops, machine, max(drawn, machine.available), combination.draw_seconds)
        ranked = guide.ranking[row]
        ranked.alone_cost = expected_cost(prices, prospect, job, drawn)
        ranked.combination, ranked.machine = row, combination.machine
