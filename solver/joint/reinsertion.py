"""Ruin and recreate: take a few related orders out of drawing, and put each back where it is expected to cost least."""

import math

from ..compiling import kernel_part
from ..core.problem import NONE, Problem
from .drawing import KEEP_LOTS, aim_drawing, expected_total, link_drawing, retime_drawings, switch, unlink_drawing
from .guide import Guide, alone_cost
from .menu import Menu, Move
from .picking import affordable, pick_machine, pick_partner, prefer_fewer_lots, run_edge
from .slots import best_opening, best_slot
from .state import State, below, edit_job, skips_option, uniform

ANY_MACHINE = -2
COMBINATIONS_TRIED = 4
NEAR_SECONDS = 3 * 3600
"""Where drawing may idle, an order keeps its lots only if it can be drawn within this of its old time."""


@kernel_part
def ruin(problem: Problem, guide: Guide, menu: Menu, state: State, move: int, order: int, allowance: float) -> None:
    """Mark the orders to take out, each with the machine that it is to go to.

    RELOCATE takes one order. TRADE lets two change machines. EJECT gives one the machine of another, which may go
    anywhere. TRANSFER takes a run of one diameter, and sometimes keeps it together.
    """
    if move == Move.RELOCATE:
        _mark(state, order, ANY_MACHINE)
        return
    machine = pick_machine(problem, guide, state, order, allowance)
    if move == Move.TRANSFER:
        node, last = state.nodes[run_edge(state, order, False, 2)], run_edge(state, order, True, 2)
        destination = machine if uniform(state) < 0.2 else ANY_MACHINE
        while node.previous != last:
            _mark(state, node.order, destination)
            node = state.nodes[node.following]
        return
    _mark(state, order, machine)
    partner = pick_partner(problem, menu, state, order, machine)
    if partner != NONE:
        _mark(state, partner, state.nodes[order].machine if move == Move.TRADE else ANY_MACHINE)


@kernel_part
def _mark(state: State, order: int, machine: int) -> None:
    job = edit_job(state, order)
    job.lifted, job.destination = True, machine


@kernel_part
def recreate(problem: Problem, guide: Guide, state: State, leeway: float, noise: float) -> bool:
    """Take the marked orders out and put them back in turn. Fails as soon as that is expected to cost too much."""
    count = state.tally[0].saved_jobs
    for entry in range(count):
        unlink_drawing(problem, state, state.saved_jobs[entry].index)
    retime_drawings(problem, state)
    spare = state.tally[0].limit + leeway - expected_total(problem, guide, state)
    for entry in range(count):
        order = state.saved_jobs[entry].index
        budget = spare + alone_cost(problem, guide, order)
        spare = budget - _reinsert(problem, guide, state, order, budget, noise)
        if spare < 0:
            return False
    order = state.saved_jobs[0].index
    same_place = state.nodes[order].previous == state.saved_nodes[0].previous
    is_new = count > 1 or not same_place or state.prices.may_idle
    return is_new or state.jobs[order].combination != state.saved_jobs[0].combination


@kernel_part
def _reinsert(problem: Problem, guide: Guide, state: State, order: int, budget: float, noise: float) -> float:
    """Link an order in by the best of a few combinations. Gives its expected cost, or infinity if over `budget`."""
    first, count = problem.orders[order].first_combination, affordable(problem, guide, order, budget)
    machine = state.jobs[order].destination
    best, best_after, least = NONE, NONE, math.inf
    rank = 0
    while (
        machine != ANY_MACHINE
        and rank < count
        and (guide.ranking[first + rank].machine != machine or skips_option(state))
    ):
        rank += 1
    if rank == count:
        return math.inf
    for _ in range(COMBINATIONS_TRIED if machine == ANY_MACHINE else 1):
        ranked = guide.ranking[first + (below(state, count) if machine == ANY_MACHINE else rank)]
        if ranked.alone_cost < least and ranked.combination != best:
            if state.prices.has_gaps:
                after, cost = best_opening(problem, guide, state, order, ranked.combination, min(budget, least), noise)
            else:
                after, cost = best_slot(problem, guide, state, order, ranked.combination, min(budget, least), noise)
            if after != NONE:
                best, best_after, least = ranked.combination, after, cost
    if best != NONE:
        _put_back(problem, guide, state, order, best, best_after)
    return least


@kernel_part
def _put_back(problem: Problem, guide: Guide, state: State, order: int, row: int, after: int) -> None:
    previous, old_end, keep_lots = state.nodes[after], state.nodes[order].end, uniform(state) < KEEP_LOTS
    drawn = max(previous.end, state.jobs[order].earliest) + problem.combinations[row].draw_seconds
    if state.prices.may_idle:
        following = state.nodes[previous.following]
        has_room = following.order == NONE or following.end - following.seconds > old_end - NEAR_SECONDS
        keep_lots = drawn < old_end + NEAR_SECONDS and has_room and uniform(state) < 0.5
    switch(problem, guide, state, order, prefer_fewer_lots(problem, guide, state, row, drawn), keep_lots)
    if state.prices.may_idle:
        aim_drawing(problem, state, order, old_end)
    link_drawing(problem, state, order, after)
    retime_drawings(problem, state)
