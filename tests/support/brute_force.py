"""The optimum of a tiny problem, by trying every plan."""

from itertools import chain, permutations, product

import numpy as np
from wireplan.solver.core.measures import cost_of
from wireplan.solver.core.plan import Plan, timetable, untimed
from wireplan.solver.core.problem import NONE


def every_plan(problem):
    """Each choice of combinations, machines and sequences that keeps the pins, timed as early as it can be."""
    for ways in product(*(_ways(problem, order) for order in range(len(problem.orders)))):
        choice = np.array([row for row, _ in ways], np.int32)
        operations = [operation for _, some in ways for operation in some]
        lines = (_sequences(problem, machine, operations) for machine in range(len(problem.machines)))
        for sequences in product(*lines):
            yield timetable(problem, Plan(choice, untimed(chain(*sequences))))


def least_cost(problem):
    return min(cost_of(problem, plan) for plan in every_plan(problem))


def _ways(problem, index):
    order = problem.orders[index]
    routed = problem.routings["machine"][order["first_routing"] : order["end_routing"]]
    for row in range(order["first_combination"], order["end_combination"]):
        drawer, lots, fit = problem.combinations[row][["machine", "lots", "fit"]].item()
        bunchers = [machine for machine in routed if lots and problem.roller_mismatch[fit, machine] != NONE]
        for machines in product(bunchers, repeat=lots):
            placed = [(index, lot, machine) for lot, machine in enumerate(machines, 1)]
            yield row, [(index, 0, drawer)] * (drawer != NONE) + placed


def _sequences(problem, machine, operations):
    pinned = problem.pins["order"][problem.pins["machine"] == machine].tolist()
    every = permutations(operation for operation in operations if operation[2] == machine)
    return [sequence for sequence in every if [order for order, *_ in sequence[: len(pinned)]] == pinned]
