"""The hot loop: try a move, then keep it or roll it back."""

import math

from ..core.compiled import allocation_free_kernel, kernel_part
from ..core.problem import NONE, Problem
from .exchange import exchange
from .guide import Guide
from .lot_moves import replace_lots, respool, swap_lots
from .menu import Menu, Move
from .picking import pick_lot, pick_order, pick_rival
from .reinsertion import recreate, ruin
from .resequencing import reverse, shift, swap
from .settle import settle
from .state import COST_TOLERANCE, State, below, commit, is_linked, roll_back, uniform

# A move takes about as long as copying this many nodes, which limits how often the best plan is worth copying.
NODES_PER_MOVE = 32


@allocation_free_kernel
def anneal(problem: Problem, guide: Guide, menu: Menu, state: State, temperature: float, iterations: int) -> None:
    """Try that many moves at one temperature."""
    tally, next_copy = state.tally[0], 0
    for iteration in range(iterations):
        # Drawing the acceptable loss first lets a move give up before it is fully priced.
        tally.limit = tally.cost + _exponential(state, temperature) + COST_TOLERANCE
        if _try(problem, guide, menu, state, menu.moves[below(state, len(menu.moves))], temperature):
            commit(state)
        else:
            roll_back(state)
        if tally.cost < tally.best_cost - COST_TOLERANCE and iteration >= min(next_copy, iterations - 1):
            _copy_best(state)
            next_copy = iteration + len(state.nodes) // NODES_PER_MOVE


@kernel_part
def _try(problem: Problem, guide: Guide, menu: Menu, state: State, move: int, temperature: float) -> bool:
    order, leeway = pick_order(problem, guide, state), _exponential(state, temperature / 3)
    allowance = state.tally[0].limit - state.tally[0].cost + leeway
    if move < Move.RESPOOL:
        edited = is_linked(state.nodes[order]) and _edit_drawing(
            problem, guide, menu, state, move, order, allowance, leeway, temperature
        )
    else:
        lot, rival = pick_lot(state, order), NONE
        if lot == NONE:
            return False
        if move != Move.RESPOOL and move != Move.MOVE_LOT:
            rival = pick_rival(problem, guide, state, lot, allowance)
            if rival == NONE:
                return False
        if move == Move.SWAP_LOTS:
            return swap_lots(problem, state, lot, rival, allowance)
        if move >= Move.MOVE_LOT:
            return replace_lots(problem, guide, state, lot, rival)
        for turn in range(1 if rival == NONE or state.nodes[rival].order == order else 2):
            respool(problem, guide, state, state.nodes[rival].order if turn else order, allowance)
        edited = True
    return edited and settle(problem, guide, state, leeway)


@kernel_part
def _edit_drawing(
    problem: Problem,
    guide: Guide,
    menu: Menu,
    state: State,
    move: int,
    order: int,
    allowance: float,
    leeway: float,
    temperature: float,
) -> bool:
    if move == Move.SHIFT:
        return shift(problem, state, order, menu.reach, allowance)
    if move == Move.SWAP:
        return swap(problem, state, order, menu.reach, allowance)
    # The moves below check only an order's own cost or its setup, which may rise further if other orders gain.
    allowance += _exponential(state, menu.own_cost_leeway)
    if move == Move.EXCHANGE:
        return exchange(problem, guide, menu, state, order, allowance)
    if move == Move.REVERSE:
        return reverse(problem, state, order, menu.reach, allowance)
    ruin(problem, guide, menu, state, move, order, allowance)
    return recreate(problem, guide, state, leeway, temperature)


@kernel_part
def _exponential(state: State, mean: float) -> float:
    return -mean * math.log(1 - uniform(state))


@kernel_part
def _copy_best(state: State) -> None:
    for index in range(len(state.nodes)):
        state.best_nodes[index] = state.nodes[index]
    for index in range(len(state.jobs)):
        state.best_jobs[index] = state.jobs[index]
    state.tally[0].best_cost = state.tally[0].cost
