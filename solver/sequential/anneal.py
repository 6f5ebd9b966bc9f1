"""Section 5.3: anneal the drawing plan. A move puts one order just before the one nearest to it in diameter."""

import math
from typing import NamedTuple

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel
from ..core.plan import OPERATION, Plan, timetable
from ..core.problem import NONE, Problem, Records
from .construct import construct
from .objective import Layout, Objective, lay_out, objective_of, total_line
from .parameters import Parameters

TRACE_COLUMNS = ("iteration", "temperature", *Objective._fields)
TRACE_POINTS = 350
# Larger than any slack in seconds, so that it orders the three classes of job in one key.
CLASS_GAP = 1e12


class Drawing(NamedTuple):
    """Stage 1 before and after annealing."""

    constructive: Plan
    annealed: Plan
    trace: Records
    """One row of `TRACE_COLUMNS` for the current solution at even intervals."""


def plan_drawing(problem: Problem, parameters: Parameters, seed: int) -> Drawing:
    constructive = construct(problem, parameters)
    layout = lay_out(problem, constructive)
    movable = np.flatnonzero((layout.jobs["machine"] != NONE) & ~layout.jobs["pinned"])
    interval = max(1, parameters.iterations // TRACE_POINTS)
    trace = np.zeros((parameters.iterations // interval + 1, len(TRACE_COLUMNS)))
    chances = np.random.default_rng(seed).random(parameters.iterations)
    best = Plan(constructive.choice.copy(), np.zeros(len(constructive.operations), OPERATION))
    _anneal(problem, parameters, layout, movable, chances, interval, trace, best)
    return Drawing(constructive, timetable(problem, best), trace)


@kernel
def _anneal(
    problem: Problem,
    parameters: Parameters,
    layout: Layout,
    movable: Records,
    chances: Records,
    interval: int,
    trace: Records,
    best: Plan,
) -> None:
    temperature = parameters.temperature
    current = objective_of(problem, parameters, layout)
    least = sum(current)
    _write_plan(layout, best)
    combination_on: Records = np.empty(len(layout.lines), np.int32)
    ranking = _rank(layout, movable)
    for iteration in range(len(chances) + 1):
        if iteration % interval == 0:
            trace[iteration // interval, 0], trace[iteration // interval, 1] = iteration, temperature
            for column, term in enumerate(current):
                trace[iteration // interval, 2 + column] = term
        if iteration == len(chances) or len(movable) < 2:
            continue
        if iteration and iteration % parameters.cooling_interval == 0:
            temperature *= parameters.cooling_ratio
        order = ranking[iteration % len(ranking)]
        neighbour = _neighbour(problem, layout, movable, order, combination_on)
        if neighbour == NONE or layout.jobs[order].following == neighbour:
            continue
        old_combination, old_following = layout.jobs[order].combination, layout.jobs[order].following
        _move(problem, layout, order, combination_on[layout.jobs[neighbour].machine], neighbour)
        moved = objective_of(problem, parameters, layout)
        worse_by = sum(moved) - sum(current)
        if worse_by >= 0 and not math.exp(-worse_by / temperature) > chances[iteration]:
            _move(problem, layout, order, old_combination, old_following)
            continue
        current, ranking = moved, _rank(layout, movable)
        if sum(current) < least:
            least = sum(current)
            _write_plan(layout, best)


@kernel
def _rank(layout: Layout, movable: Records) -> Records:
    """Fig. 5.13 to 5.16: orders late for Dmax, then those late for Dmin, then the rest by their setup."""
    keys = np.empty(len(movable))
    for position, order in enumerate(movable):
        job = layout.jobs[order]
        if job.d_max_slack <= 0:
            keys[position] = job.d_max_slack - 2 * CLASS_GAP
        elif job.d_min_slack <= 0:
            keys[position] = job.d_min_slack - CLASS_GAP
        else:
            keys[position] = -job.step_mm
    return movable[np.argsort(keys, kind="mergesort")]


@allocation_free_kernel
def _neighbour(problem: Problem, layout: Layout, movable: Records, order: int, combination_on: Records) -> int:
    """Fig. 5.17: of the orders on machines that `order` can use, the nearest in diameter, then the slackest."""
    for machine in range(len(combination_on)):
        combination_on[machine] = NONE
    for row in range(problem.orders[order].end_combination - 1, problem.orders[order].first_combination - 1, -1):
        combination_on[problem.combinations[row].machine] = row
    nearest, nearest_mm, most_slack = NONE, math.inf, 0.0
    for other in movable:
        job = layout.jobs[other]
        step_mm = abs(job.diameter_mm - layout.jobs[order].diameter_mm)
        is_better = step_mm < nearest_mm or (step_mm == nearest_mm and job.d_min_slack > most_slack)
        if is_better and other != order and combination_on[job.machine] != NONE:
            nearest, nearest_mm, most_slack = other, step_mm, job.d_min_slack
    return nearest


@allocation_free_kernel
def _move(problem: Problem, layout: Layout, order: int, combination: int, following: int) -> None:
    job, source = layout.jobs[order], layout.jobs[order].machine
    _redirect(layout, source, order, job.following)
    job.combination, job.machine = combination, problem.combinations[combination].machine
    _redirect(layout, job.machine, following, order)
    job.following = following
    total_line(problem, layout, source)
    total_line(problem, layout, job.machine)


@allocation_free_kernel
def _redirect(layout: Layout, machine: int, old: int, new: int) -> None:
    """Point the link that leads to `old` at `new`."""
    current = layout.lines[machine].first
    if current == old:
        layout.lines[machine].first = new
        return
    while layout.jobs[current].following != old:
        current = layout.jobs[current].following
    layout.jobs[current].following = new


@allocation_free_kernel
def _write_plan(layout: Layout, plan: Plan) -> None:
    position = 0
    for machine in range(len(layout.lines)):
        order = layout.lines[machine].first
        while order != NONE:
            plan.operations[position].order, plan.operations[position].machine = order, machine
            plan.choice[order] = layout.jobs[order].combination
            position, order = position + 1, layout.jobs[order].following
