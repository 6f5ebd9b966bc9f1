"""The hot loop: try a move, then keep it or roll it back."""

import math

from ..compiling import kernel, kernel_part, kernel_without
from ..core.problem import NONE, Problem
from .exchange import exchange
from .guide import Guide
from .idling import slide
from .lot_moves import replace_lots, respool, swap_lots
from .menu import Menu, Move
from .order_costs import update_change_costs
from .picking import pick_lot, pick_order, pick_rival, pick_sibling
from .reinsertion import recreate, ruin
from .resequencing import reverse, shift, swap
from .settle import settle
from .state import COST_TOLERANCE, FREE, State, below, commit, is_linked, roll_back, uniform

# A move takes about as long as copying this many nodes, which limits how often the best plan is worth copying.
NODES_PER_MOVE = 32
# About 50 ms, after which the caller wants to look at the clock. Only orders of very many lots get there.
BATCH_EFFORT = 10_000_000
RARE = ("beyond_lateness", "may_idle", "has_gaps", "prices_changes")
RULED = ("ruled_drawing", "ruled_bunching")


def anneal(problem: Problem, guide: Guide, menu: Menu, state: State, temperature: float, iterations: int) -> int:
    """Try that many moves at one temperature, or fewer if they take long. Gives how many."""
    is_on = state.prices._asdict().__getitem__
    kernel = _in_full if any(map(is_on, RARE)) else _with_rules if any(map(is_on, RULED)) else _plainly
    return kernel(problem, guide, menu, state, temperature, iterations)


# Merely asking whether a rule is on slows the loop by a third, so the commonest cases have a loop of their own.
@kernel_without(*RARE, *RULED)
def _plainly(problem: Problem, guide: Guide, menu: Menu, state: State, temperature: float, iterations: int) -> int:
    return _anneal(problem, guide, menu, state, temperature, iterations)


@kernel_without(*RARE)
def _with_rules(problem: Problem, guide: Guide, menu: Menu, state: State, temperature: float, iterations: int) -> int:
    return _anneal(problem, guide, menu, state, temperature, iterations)


@kernel
def _in_full(problem: Problem, guide: Guide, menu: Menu, state: State, temperature: float, iterations: int) -> int:
    return _anneal(problem, guide, menu, state, temperature, iterations)


KERNELS = (_plainly, _with_rules, _in_full)


@kernel_part
def _anneal(problem: Problem, guide: Guide, menu: Menu, state: State, temperature: float, iterations: int) -> int:
    tally, next_copy, tried = state.tally[0], 0, 0
    tally.effort = 0
    while tried < iterations and tally.effort < BATCH_EFFORT:
        tried += 1
        # Drawing the acceptable loss first lets a move give up before it is fully priced.
        tally.limit = tally.cost + _exponential(state, temperature) + COST_TOLERANCE
        is_kept = _try(problem, guide, menu, state, menu.moves[below(state, len(menu.moves))], temperature)
        if is_kept and state.prices.prices_changes:
            update_change_costs(problem, state)
        if is_kept and tally.cost <= tally.limit:
            commit(state)
        else:
            roll_back(state)
        is_last = tried == iterations or tally.effort >= BATCH_EFFORT
        if tally.cost < tally.best_cost - COST_TOLERANCE and (tried > next_copy or is_last):
            _copy_best(state)
            next_copy = tried + len(state.nodes) // NODES_PER_MOVE
    return tried


@kernel_part
def _try(problem: Problem, guide: Guide, menu: Menu, state: State, move: int, temperature: float) -> bool:
    order, leeway = pick_order(problem, guide, menu, state), _exponential(state, temperature / 3)
    allowance = state.tally[0].limit - state.tally[0].cost + leeway
    if state.prices.may_idle and move == Move.SLIDE:
        # The estimate would charge a late order for a delay that only uses up its wait for a buncher.
        edited, leeway = is_linked(state.nodes[order]) and slide(problem, state, order), math.inf
    elif move < Move.RESPOOL:
        edited = is_linked(state.nodes[order]) and _edit_drawing(
            problem, guide, menu, state, move, order, allowance, leeway, temperature
        )
    else:
        lot, rival = pick_lot(state, order), NONE
        if lot == NONE:
            return False
        if state.nodes[lot].lock != FREE:
            move, rival = int(Move.SWAP_LOTS.value), pick_sibling(state, lot)
            if rival == NONE or not problem.overlap:
                return False
        elif move != Move.RESPOOL and move != Move.MOVE_LOT:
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
