"""Section 5.3.2: the annealing's objective (eq. 5.8), kept for each machine so that a move recomputes only two."""

from typing import NamedTuple

import numpy as np

from ..compiling import kernel_argument, kernel_part
from ..core.booking import draw_after
from ..core.plan import Plan
from ..core.problem import NONE, Problem, Records, record
from ..core.rules import is_reassigned, subject_of
from .parameters import Parameters
from .rules import penalty

JOB = record(
    diameter_mm=np.float64,
    step_mm=np.float64,
    d_min_slack=np.float64,
    d_max_slack=np.float64,
    rank_key=np.float64,
    combination=np.int32,
    machine=np.int32,  # NONE for stock
    following=np.int32,
)
LINE = record(
    setup_mm=np.float64,
    penalty=np.float64,
    d_min_slack=np.float64,
    d_max_slack=np.float64,
    bunching_seconds=np.float64,
    flexibility=np.float64,
    reassigned=np.float64,
    first=np.int32,
)


@kernel_argument
class Layout(NamedTuple):
    """Each drawing machine's sequence, as a linked list of orders."""

    jobs: Records
    lines: Records
    loads: Records
    """Scratch: by location, the bunching time of what is drawn there."""
    combination_on: Records
    """Scratch: by machine, the first combination there of the order in hand."""


class Objective(NamedTuple):
    """The weighted terms, signed so that they add up to the objective."""

    setup_cost: float
    d_min_slack_cost: float
    d_max_slack_cost: float
    location_cost: float
    flexibility_cost: float
    reassignment_cost: float


def lay_out(problem: Problem, plan: Plan) -> Layout:
    """The lines are still to be totalled."""
    chosen = problem.combinations[plan.choice]
    jobs, lines = np.zeros(len(chosen), JOB), np.zeros(len(problem.machines), LINE)
    jobs["combination"], jobs["machine"], jobs["following"] = plan.choice, chosen["machine"], NONE
    jobs["diameter_mm"], lines["first"] = problem.orders["diameter_mm"], NONE
    for order, machine in plan.operations[["order", "machine"]][::-1].tolist():
        jobs["following"][order], lines["first"][machine] = lines["first"][machine], order
    return Layout(jobs, lines, np.zeros(len(problem.location_bunchers)), np.zeros(len(lines), np.int64))


@kernel_part
def total_line(problem: Problem, layout: Layout, index: int) -> None:
    """Time one machine's sequence and total its share of each term."""
    line = layout.lines[index]
    line.setup_mm = line.penalty = line.d_min_slack = line.d_max_slack = 0.0
    line.bunching_seconds = line.flexibility = line.reassigned = 0.0
    end, last, current = problem.machines[index].available, subject_of(problem, index), line.first
    while current != NONE:
        job, order = layout.jobs[current], problem.orders[current]
        combination = problem.combinations[job.combination]
        end, step = draw_after(problem, combination, last, end)
        job.step_mm, job.d_min_slack, job.d_max_slack = step.setup_mm, order.d_min - end, order.d_max - end
        line.setup_mm += job.step_mm
        line.penalty += penalty(problem, end, step)
        line.d_min_slack += order.priority * job.d_min_slack
        line.d_max_slack += order.priority * job.d_max_slack
        line.bunching_seconds += order.mean_bunching_seconds
        line.flexibility += combination.flexibility
        line.reassigned += is_reassigned(order, combination)
        last, current = current, job.following


@kernel_part
def objective_of(problem: Problem, parameters: Parameters, layout: Layout) -> Objective:
    setup = d_min_slack = d_max_slack = flexibility = reassigned = 0.0
    for location in range(len(layout.loads)):
        layout.loads[location] = 0.0
    for index in range(len(layout.lines)):
        line = layout.lines[index]
        setup += parameters.w3 * line.setup_mm + line.penalty
        d_min_slack += line.d_min_slack
        d_max_slack += line.d_max_slack
        flexibility += line.flexibility
        reassigned += line.reassigned
        layout.loads[problem.machines[index].location] += line.bunching_seconds
    return Objective(
        setup,
        -parameters.w4 * d_min_slack,
        -parameters.w5 * d_max_slack,
        parameters.w6 * _imbalance(layout.loads, problem.location_bunchers),
        -parameters.w7 * flexibility,
        problem.weights.reassignment * reassigned,
    )


@kernel_part
def _imbalance(loads: Records, bunchers: Records) -> float:
    """Eq. 5.4 and 5.5: how far the locations' loads for each buncher are from their mean."""
    total, locations, deviation = 0.0, 0, 0.0
    for location in range(len(loads)):
        if bunchers[location]:
            total, locations = total + loads[location] / bunchers[location], locations + 1
    for location in range(len(loads)):
        if bunchers[location]:
            deviation += abs(loads[location] / bunchers[location] - total / locations)
    return deviation
