"""Solves the period model: whole if it is small, or else a few orders at a time until the limit."""

import random
from collections.abc import Iterator
from functools import cache

import numpy as np
from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpSolver

from ...bound.alone import plan_alone
from ...bound.remainder import without_pins
from ...core.example import example
from ...core.measures import amounts_of, cost_of
from ...core.outcome import Outcome, TracePoint
from ...core.plan import Plan
from ...core.problem import OUT_OF_SERVICE, ByMeasure, Problem, Records
from .. import Limits, TooLargeError, search
from .board import Board
from .greedy import allocate_greedily
from .model import PeriodModel
from .options import Options, Sampler, all_options
from .sequence import LOAD, sequence

MOST_CELLS = 1_000_000
"""Operations times periods."""
WHOLE_VARIABLES = 20_000
"""A model with more is solved in blocks."""
BLOCK_ORDERS = 4
BLOCK_CONFLICTS = 200
TRACE_POINTS = 30


def solve(
    problem: Problem, start: Plan, limits: Limits, period_seconds: int, weights: ByMeasure
) -> tuple[Outcome, Records]:
    """The sequenced plan at its true cost, and the allocation that it came from.

    `weights` are the model's own. `start` tells how large the model is, and is kept if no allocation is found in time.
    """
    ends = start.operations["end"]
    periods = int(ends[ends < OUT_OF_SERVICE].max(initial=0)) // period_seconds + 1
    if periods * len(start.operations) > MOST_CELLS:
        raise TooLargeError(
            f"{len(start.operations):,} operations over {periods:,} periods pass its limit of {MOST_CELLS:,} pairs"
        )
    board = Board(without_pins(problem).problem._replace(weights=weights), period_seconds)
    plan_alone(board.plant, margin=weights.moves + weights.roller_mismatch)
    if not allocate_greedily(board, floors := board.plant.ways["floor"], limits):
        return _outcome(start, [_trace_point(problem, start, limits)], limits), np.zeros(0, LOAD)
    trace = [_trace_point(problem, sequence(problem, board)[0], limits)]
    for orders, sampler in _blocks(board, floors, limits):
        _reallocate(board, orders, sampler, limits, trace[-1].cost)
        if limits.share_spent * TRACE_POINTS > len(trace):
            trace.append(_trace_point(problem, sequence(problem, board)[0], limits))
        limits.report(trace[-1].cost)
    plan, loads = sequence(problem, board)
    return _outcome(plan, [*trace, _trace_point(problem, plan, limits)], limits), loads


@cache
def load_kernels() -> None:
    """Compile what the model calls, or read it from the cache, so that no search's time goes into that."""
    problem, plan = example()
    solve(problem, plan, Limits(0, conflicts=1), 3600, problem.weights)


def _outcome(plan: Plan, trace: list[TracePoint], limits: Limits) -> Outcome:
    # The best allocation need not give the best plan, so the status is never optimal.
    status, last = "interrupted" if limits.interrupted else "feasible", trace[-1]
    return Outcome(plan, last.cost, status, None, last.seconds, last.iterations, tuple(trace))


def _blocks(board: Board, floors: Records, limits: Limits) -> Iterator[tuple[list[int], Sampler | None]]:
    """Groups of orders to allocate anew, with the sampler of their options unless they get all."""
    if not board.allocations or limits.reached:
        return
    combinations, routings = board.problem.combinations, board.problem.routings
    most_lots = max(1, int(combinations["lots"].max()))
    if (len(combinations) + len(routings) * most_lots) * (_horizon(board) + 1) <= WHOLE_VARIABLES:
        yield list(board.allocations), None
        return
    sampler, shuffle = Sampler(board, floors, limits.seed), random.Random(limits.seed)
    while True:
        # Orders that begin at about the same time compete for the same machines.
        keys = {order: one.placements[0].first + 2 * shuffle.random() for order, one in board.allocations.items()}
        orders = sorted(keys, key=keys.__getitem__)
        for first in range(0, len(orders), BLOCK_ORDERS):
            if limits.reached:
                return
            yield orders[first : first + BLOCK_ORDERS], sampler


def _reallocate(board: Board, orders: list[int], sampler: Sampler | None, limits: Limits, shown_cost: float) -> None:
    cost, horizon = board.cost, 0 if sampler else _horizon(board)
    before = {order: board.remove(order) for order in orders}
    options: dict[int, Options] = {
        order: sampler.options(order, before[order]) if sampler else all_options(board, order, horizon)
        for order in orders
    }
    period_model, solver = PeriodModel(board, options), CpSolver()
    for order in orders:
        period_model.hint(order, before[order])
    solver.parameters.num_workers = 1 if sampler else limits.workers
    if sampler:
        solver.parameters.max_number_of_conflicts = BLOCK_CONFLICTS
    # A full presolve would take longer than the search.
    solver.parameters.merge_text_format("max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:0")
    spent = limits.spent_conflicts
    solved = search(period_model.model, solver, limits, lambda: shown_cost, None) in (OPTIMAL, FEASIBLE)
    # A block that is solved without a conflict must still bring the limit nearer.
    limits.spent_conflicts = max(limits.spent_conflicts, spent + BLOCK_CONFLICTS)
    for order in orders:
        board.add(order, period_model.solved(solver, order) if solved else before[order])
    if board.cost > cost:
        for order in orders:
            board.remove(order)
            board.add(order, before[order])


def _horizon(board: Board) -> int:
    return max(placement.last for allocation in board.allocations.values() for placement in allocation.placements)


def _trace_point(problem: Problem, plan: Plan, limits: Limits) -> TracePoint:
    return TracePoint(limits.spent_seconds, limits.spent_conflicts, cost_of(problem, plan), amounts_of(problem, plan))
