"""The moves within bunching."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem
from ..core.rules import bunching_seconds, lot_cost, lot_seconds
from .bunching import link_lot, unlink_lot, update_drawing_due
from .drawing import switch
from .guide import Guide
from .order_costs import update_time_costs
from .picking import pick_spooling
from .placing import place_lot
from .state import State, edit_node, uniform, whole_cost


@kernel_part
def respool(problem: Problem, guide: Guide, state: State, order: int, allowance: float) -> None:
    """Lift an order's lots, perhaps for another lot count or spool type. Its drawing stays."""
    budget = whole_cost(state.jobs[order]) + allowance
    switch(problem, guide, state, order, pick_spooling(problem, guide, state, order, budget), False)


@kernel_part
def replace_lots(problem: Problem, guide: Guide, state: State, lot: int, rival: int) -> bool:
    """Place a lot anew on another buncher; or, with a rival, let it choose first and the rival after it."""
    tally, count = state.tally[0], 1 if rival == NONE else 2
    shunned = state.nodes[lot].machine if uniform(state) < 0.7 else NONE
    for turn in range(count):
        unlink_lot(problem, state, rival if turn else lot)
    update_time_costs(problem, state)
    for turn in range(count):
        placed = rival if turn else lot
        if not place_lot(problem, guide, state, placed, 1.0, tally.limit - tally.cost, NONE if turn else shunned, NONE):
            return False
        update_drawing_due(state, state.nodes[placed].order)
    return tally.cost <= tally.limit


@kernel_part
def swap_lots(problem: Problem, state: State, lot: int, rival: int, allowance: float) -> bool:
    """Let two lots take each other's place. Two of one order only change numbers, so a pin stays in place."""
    node, other = state.nodes[lot], state.nodes[rival]
    job, other_job = state.jobs[node.order], state.jobs[other.order]
    combination, other_combination = problem.combinations[job.combination], problem.combinations[other_job.combination]
    cost, other_cost = lot_cost(problem, combination, other.machine), lot_cost(problem, other_combination, node.machine)
    if cost + other_cost - node.cost - other.cost > allowance + job.time_cost + other_job.time_cost:
        return False
    whole = bunching_seconds(problem, problem.orders[node.order], other.machine)
    other_whole = bunching_seconds(problem, problem.orders[other.order], node.machine)
    if whole == NONE or other_whole == NONE:
        return False
    seconds = lot_seconds(whole, combination.lots, problem.machines[other.machine])
    other_seconds = lot_seconds(other_whole, other_combination.lots, problem.machines[node.machine])
    edit_node(state, lot).lock, edit_node(state, rival).lock = other.lock, node.lock
    after, other_after = other.previous, node.previous
    if after == lot or other_after == rival:
        # Neighbours: only the earlier one moves.
        moved, behind = (node, rival) if after == lot else (other, lot)
        unlink_lot(problem, state, moved.index)
        link_lot(problem, state, moved.index, behind, moved.seconds, moved.cost)
    else:
        unlink_lot(problem, state, lot)
        unlink_lot(problem, state, rival)
        link_lot(problem, state, lot, after, seconds, cost)
        link_lot(problem, state, rival, other_after, other_seconds, other_cost)
        update_drawing_due(state, node.order)
        update_drawing_due(state, other.order)
    update_time_costs(problem, state)
    return state.tally[0].cost <= state.tally[0].limit
