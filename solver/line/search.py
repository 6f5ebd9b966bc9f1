"""Tells whether a problem is one line's sequence, and searches it within a budget."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from ..core.example import example
from ..core.measures import HOUR, amounts_of, cost_of
from ..core.outcome import Outcome, TracePoint, Watch
from ..core.plan import Plan, steps_of, timetable, untimed
from ..core.problem import NO_WEIGHTS, Problem, Records
from ..core.signals import wait_for_all, winding_up
from ..joint.search import Budget
from .breeding import Population
from .descent import LINK, PLACE, Line

FEWEST_ORDERS, MOST_ORDERS = 10, 150
"""A descent takes time by the cube of the orders."""
ROUNDS = 100
PRICED = ("setup_mm", "late_hours", "changeover_hours", "changeover_cost")
WITHOUT_EFFECT = ("moves", "roller_mismatch", "reassignment", "changed_orders")
# Among sequences of one cost the shortest is best. A second of changeover costs this share of a late one.
SHORTER = 1e-5
SHORT_SHARE = 0.3


def is_one_line(problem: Problem) -> bool:
    orders, combinations = problem.orders, problem.combinations
    if not FEWEST_ORDERS <= len(orders) == len(combinations) <= MOST_ORDERS or combinations["lots"].any():
        return False
    machine = problem.machines[combinations["machine"][0]]
    other_weights = problem.weights._replace(**dict.fromkeys(PRICED + WITHOUT_EFFECT, 0.0))
    return bool(
        (combinations["draw_seconds"] > 0).all()
        and np.ptp(combinations["machine"]) == 0
        and machine["end_table"] > machine["first_table"]
        and machine["end_stop"] == machine["first_stop"]
        and (orders["release"] <= machine["available"]).all()
        and not (orders["must_be_on_time"].any() or len(problem.pins) or len(problem.fixed))
        and other_weights == NO_WEIGHTS
        and np.isinf(problem.limits).all()
    )


def search(problem: Problem, start: Plan, budget: Budget, seed: int, threads: int, watch: Watch | None) -> Outcome:
    """The best plan found. A descent counts as one move for each order. Ctrl-C ends the search early."""
    line, count = _line_of(problem), len(problem.orders)
    sequence = start.operations["order"].astype(np.int64)
    load_kernels()
    seeds = np.random.SeedSequence(seed).generate_state(threads)
    populations, descents = [Population(line, sequence, int(own)) for own in seeds], [0] * threads
    began, best, trace, is_halted = time.monotonic(), start, [], False

    def halt() -> None:
        nonlocal is_halted
        is_halted = True

    def work(index: int, share: float) -> None:
        while not is_halted and (
            time.monotonic() - began < share * budget.seconds
            if budget.iterations is None
            else descents[index] * count < share * budget.iterations
        ):
            populations[index].breed()
            descents[index] += 1

    with winding_up(halt), ThreadPoolExecutor(threads) as pool:
        for number in range(1, ROUNDS + 1):
            wait_for_all(pool.submit(work, index, number / ROUNDS) for index in range(threads))
            found = _plan_of(problem, min(populations, key=lambda each: each.best_cost).best)
            best = min(found, best, key=lambda plan: cost_of(problem, plan))
            cost, amounts = cost_of(problem, best), amounts_of(problem, best)
            trace.append(TracePoint(time.monotonic() - began, sum(descents) * count, cost, amounts))
            if cost and watch and watch(number / ROUNDS, cost):
                halt()
            if is_halted or cost == 0:
                break
    status = "interrupted" if is_halted else "feasible" if cost_of(problem, best) else "optimal"
    return Outcome(
        best, cost_of(problem, best), status, None, time.monotonic() - began, sum(descents) * count, tuple(trace)
    )


@cache
def load_kernels() -> None:
    """Compile the search, or read it from the cache. No search's time goes into that."""
    population = Population(_line_of(example()[0]), np.zeros(1, np.int64), 0)
    population.breed()


def _plan_of(problem: Problem, sequence: Records) -> Plan:
    machine = int(problem.combinations["machine"][0])
    return timetable(
        problem, Plan(np.arange(len(sequence), dtype=np.int32), untimed((o, 0, machine) for o in sequence))
    )


def _line_of(problem: Problem) -> Line:
    orders, weights, count = problem.orders, problem.weights, len(problem.orders)
    rates = np.append(weights.late_hours * orders["priority"] / HOUR, 0)
    links, machine = np.zeros((count + 1, count + 1), LINK), problem.combinations["machine"][0]
    for order in range(count):
        # The order first, and then before each of the others in turn.
        operations = untimed((each, 0, machine) for other in range(count) for each in (order, other))
        steps = steps_of(problem, Plan(np.arange(count, dtype=np.int32), operations))
        costs = weights.setup_mm * steps["setup_mm"] + weights.changeover_cost * steps["changeover_cost"]
        costs += (weights.changeover_hours / HOUR + SHORTER * rates.max()) * steps["changeover_seconds"]
        links[count, order] = steps["seconds"][0], costs[0], False
        links["seconds"][order, :count], links["cost"][order, :count] = steps["seconds"][1::2], costs[1::2]
    weighed = links["cost"][:, :count] + rates.sum() / 2 * (
        links["seconds"][:, :count] - problem.combinations["draw_seconds"]
    )
    links["is_short"][:, :count] = weighed <= np.quantile(weighed, SHORT_SHARE, axis=1, keepdims=True)
    places = np.zeros(count + 2, PLACE)
    places["subject"], places["end"] = count, problem.machines["available"][machine]
    return Line(links, np.append(orders["due"], 0).astype(float), rates, places)
