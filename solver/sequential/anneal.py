"""Section 5.3: anneal the drawing plan. A move puts one order just before the one nearest to it in diameter."""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_part
from ..core.plan import OPERATION, Plan, timetable
from ..core.problem import NONE, Problem, Records
from .construct import construct
from .objective import Layout, Objective, lay_out, objective_of, total_line
from .parameters import Parameters
from .rules import as_the_method_sees_it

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
    problem = as_the_method_sees_it(problem)
    constructive = construct(problem, parameters)
    movable = np.setdiff1d(constructive.operations["order"], problem.pins["order"]).astype(np.int64)
    interval = max(1, parameters.iterations // TRACE_POINTS)
    trace = np.zeros((parameters.iterations // interval + 1, len(TRACE_COLUMNS)))
    trace[:, 0] = interval * np.arange(len(trace))
    chances = np.random.default_rng(seed).random(parameters.iterations)
    best = Plan(constructive.choice.copy(), np.zeros(len(constructive.operations), OPERATION))
    _anneal(problem, parameters, lay_out(problem, constructive), movable, chances, trace, best)
    return Drawing(timetable(problem, constructive), timetable(problem, best), trace)


@kernel
def _anneal(
    problem: Problem,
    parameters: Parameters,
    layout: Layout,
    ranking: Records,
    chances: Records,
    trace: Records,
    best: Plan,
) -> None:
    """`ranking` holds the orders that may move."""
    for machine in range(len(layout.lines)):
        total_line(problem, layout, machine)
    temperature, current = parameters.temperature, objective_of(problem, parameters, layout)
    least, has_moved, traced = math.inf, True, 0
    for iteration in range(len(chances) + 1):
        if has_moved:
            _rank(layout, ranking)
            if _total(current) < least:
                least = _total(current)
                _write_plan(layout, best)
        if traced < len(trace) and trace[traced, 0] == iteration:
            trace[traced, 1] = temperature
            for column in range(len(current)):
                trace[traced, 2 + column] = current[column]
            traced += 1
        has_moved = False
        if iteration == len(chances) or len(ranking) < 2:
            continue
        if iteration and iteration % parameters.cooling_interval == 0:
            temperature *= parameters.cooling_ratio
        order = ranking[iteration % len(ranking)]
        job, neighbour = layout.jobs[order], _neighbour(problem, layout, ranking, order)
        if neighbour == NONE or job.following == neighbour:
            continue
        old_combination, old_following = job.combination, job.following
        _move(problem, layout, order, layout.combination_on[layout.jobs[neighbour].machine], neighbour)
        moved = objective_of(problem, parameters, layout)
        # A loss is measured from the best solution so far, as the text of sections 5.3 and 5.3.3 has it.
        is_gain = _total(moved) < _total(current)
        if has_moved := is_gain or math.exp((least - _total(moved)) / temperature) > chances[iteration]:
            current = moved
        else:
            _move(problem, layout, order, old_combination, old_following)


@kernel_part
def _total(objective: Objective) -> float:
    total = 0.0
    for term in objective:
        total += term
    return total


@kernel_part
def _rank(layout: Layout, ranking: Records) -> None:
    """Fig. 5.13 to 5.16: orders late for Dmax, then those late for Dmin, then the rest by their setup.

    A move changes few ranks, so they are sorted by insertion.
    """
    for position in range(len(ranking)):
        order, place = ranking[position], position
        job = layout.jobs[order]
        if job.d_max_slack <= 0:
            job.rank_key = job.d_max_slack - 2 * CLASS_GAP
        else:
            job.rank_key = job.d_min_slack - CLASS_GAP if job.d_min_slack <= 0 else -job.step_mm
        while place > 0:
            other = ranking[place - 1]
            key = layout.jobs[other].rank_key
            if key < job.rank_key or (key == job.rank_key and other < order):
                break
            ranking[place], place = other, place - 1
        ranking[place] = order


@kernel_part
def _neighbour(problem: Problem, layout: Layout, movable: Records, order: int) -> int:
    """Fig. 5.17: of the orders on machines that `order` can use, the nearest in diameter, then the slackest."""
    for machine in range(len(layout.combination_on)):
        layout.combination_on[machine] = NONE
    for row in range(problem.orders[order].end_combination - 1, problem.orders[order].first_combination - 1, -1):
        layout.combination_on[problem.combinations[row].machine] = row
    nearest, nearest_mm, most_slack = NONE, math.inf, 0.0
    for position in range(len(movable)):
        other = movable[position]
        job = layout.jobs[other]
        step_mm = abs(job.diameter_mm - layout.jobs[order].diameter_mm)
        is_better = step_mm < nearest_mm or (step_mm == nearest_mm and job.d_min_slack > most_slack)
        if is_better and other != order and layout.combination_on[job.machine] != NONE:
            nearest, nearest_mm, most_slack = other, step_mm, job.d_min_slack
    return nearest


@kernel_part
def _move(problem: Problem, layout: Layout, order: int, combination: int, following: int) -> None:
    job, source = layout.jobs[order], layout.jobs[order].machine
    _redirect(layout, source, order, job.following)
    job.combination, job.machine = combination, problem.combinations[combination].machine
    _redirect(layout, job.machine, following, order)
    job.following = following
    total_line(problem, layout, source)
    total_line(problem, layout, job.machine)


@kernel_part
def _redirect(layout: Layout, machine: int, old: int, new: int) -> None:
    """Point the link that leads to `old` at `new`."""
    current = layout.lines[machine].first
    if current == old:
        layout.lines[machine].first = new
        return
    while layout.jobs[current].following != old:
        current = layout.jobs[current].following
    layout.jobs[current].following = new


@kernel_part
def _write_plan(layout: Layout, plan: Plan) -> None:
    position = 0
    for machine in range(len(layout.lines)):
        order = layout.lines[machine].first
        while order != NONE:
            plan.operations[position].order, plan.operations[position].machine = order, machine
            plan.choice[order] = layout.jobs[order].combination
            position, order = position + 1, layout.jobs[order].following
