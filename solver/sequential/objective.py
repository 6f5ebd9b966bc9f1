"""Section 5.3.2: the annealing's objective (eq. 5.8), kept for each machine so that a move recomputes only two."""

from typing import NamedTuple

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel
from ..core.plan import Plan
from ..core.problem import NONE, Problem, Records, record
from ..core.rules import changeover_seconds, finish, is_reassigned, setup_mm
from .parameters import Parameters, slack_horizon

JOB = record(
    diameter_mm=np.float64,
    step_mm=np.float64,
    d_min_slack=np.float64,
    d_max_slack=np.float64,
    combination=np.int32,
    machine=np.int32,  # NONE for stock
    following=np.int32,
    pinned=np.bool_,
)
LINE = record(
    setup_mm=np.float64,
    d_min_slack=np.float64,
    d_max_slack=np.float64,
    bunching_seconds=np.float64,
    flexibility=np.float64,
    reassigned=np.float64,
    first=np.int32,
)


class Layout(NamedTuple):
    """Each drawing machine's sequence, as a linked list of orders."""

    jobs: Records
    lines: Records
    stock_seconds: Records
    """By location: the bunching time of the stock there."""
    horizon: int


class Objective(NamedTuple):
    """The weighted terms, signed so that they add up to the objective."""

    setup_cost: float
    d_min_slack_cost: float
    d_max_slack_cost: float
    location_cost: float
    flexibility_cost: float
    reassignment_cost: float


def lay_out(problem: Problem, plan: Plan) -> Layout:
    chosen = problem.combinations[plan.choice]
    jobs, lines = np.zeros(len(chosen), JOB), np.zeros(len(problem.machines), LINE)
    jobs["combination"], jobs["machine"], jobs["following"] = plan.choice, chosen["machine"], NONE
    jobs["diameter_mm"] = problem.orders["diameter_mm"]
    jobs["pinned"][problem.pins["order"]] = True
    lines["first"] = NONE
    for order, machine in plan.operations[["order", "machine"]][::-1].tolist():
        jobs["following"][order], lines["first"][machine] = lines["first"][machine], order
    stocked = (chosen["machine"] == NONE) & (chosen["location"] != NONE)
    stock_seconds = np.zeros(len(problem.location_bunchers))
    np.add.at(stock_seconds, chosen["location"][stocked], problem.orders["mean_bunching_seconds"][stocked])
    layout = Layout(jobs, lines, stock_seconds, slack_horizon(problem))
    for machine in range(len(lines)):
        total_line(problem, layout, machine)
    return layout


@allocation_free_kernel
def total_line(problem: Problem, layout: Layout, index: int) -> None:
    """Time one machine's sequence and total its share of each term."""
    machine, line = problem.machines[index], layout.lines[index]
    line.setup_mm = line.d_min_slack = line.d_max_slack = 0.0
    line.bunching_seconds = line.flexibility = line.reassigned = 0.0
    end, diameter_mm, current = machine.available, machine.diameter_mm, line.first
    while current != NONE:
        job, order = layout.jobs[current], problem.orders[current]
        combination = problem.combinations[job.combination]
        job.step_mm = setup_mm(diameter_mm, order.diameter_mm)
        seconds = combination.draw_seconds + changeover_seconds(machine, job.step_mm)
        end = finish(problem.stops, machine, max(end, order.release), seconds)
        job.d_min_slack = min(order.d_min, layout.horizon) - end
        job.d_max_slack = min(order.d_max, layout.horizon) - end
        line.setup_mm += job.step_mm
        line.d_min_slack += order.priority * job.d_min_slack
        line.d_max_slack += order.priority * job.d_max_slack
        line.bunching_seconds += order.mean_bunching_seconds
        line.flexibility += combination.flexibility
        line.reassigned += is_reassigned(order, combination)
        diameter_mm, current = order.diameter_mm, job.following


@kernel
def objective_of(problem: Problem, parameters: Parameters, layout: Layout) -> Objective:
    setup = d_min_slack = d_max_slack = flexibility = reassigned = 0.0
    loads = layout.stock_seconds.copy()
    for index, line in enumerate(layout.lines):
        setup += line.setup_mm
        d_min_slack += line.d_min_slack
        d_max_slack += line.d_max_slack
        flexibility += line.flexibility
        reassigned += line.reassigned
        loads[problem.machines[index].location] += line.bunching_seconds
    return Objective(
        parameters.w3 * setup,
        -parameters.w4 * d_min_slack,
        -parameters.w5 * d_max_slack,
        parameters.w6 * _imbalance(loads, problem.location_bunchers),
        -parameters.w7 * flexibility,
        problem.weights.reassignment * reassigned,
    )


@allocation_free_kernel
def _imbalance(loads: Records, bunchers: Records) -> float:
    """Eq. 5.4 and 5.5: how far the locations' loads for each buncher are from their mean."""
    total, locations = 0.0, 0
    for location in range(len(loads)):
        if bunchers[location]:
            total += loads[location] / bunchers[location]
            locations += 1
    deviation = 0.0
    for location in range(len(loads)):
        if bunchers[location]:
            deviation += abs(loads[location] / bunchers[location] - total / locations)
    return deviation
