"""The moves within bunching."""

from ..compiled import inlined
from ..problem import NONE, Problem
from ..rules import bunching_seconds, lot_cost, lot_seconds
from .bunching import link_lot, unlink_lot, update_drawing_due, update_lateness
from .guide import Guide
from .placing import place_lot
from .state import State, below, head_of, late_cost, uniform
from .tuning import Tuning


@inlined
def pick_lot(state: State, order: int) -> int:
    """One of an order's unpinned lots, often the last to end; or NONE."""
    job = state.jobs[order]
    if job.lots == job.pinned_lots:
        return NONE
    first, end = job.first_lot + job.pinned_lots, job.first_lot + job.lots
    lot = first + below(state, end - first)
    if job.done > job.due and uniform(state) < 0.5:
        for other in range(first, end):
            if state.nodes[other].end > state.nodes[lot].end:
                lot = other
    return lot


@inlined
def rival_of(problem: Problem, guide: Guide, state: State, lot: int, allowance: float) -> int:
    """A lot that holds a buncher which `lot` might prefer, at about the time when it is ready; or NONE."""
    node = state.nodes[lot]
    job = state.jobs[node.order]
    combination, prospect = problem.combinations[job.combination], guide.prospects[job.combination]
    count = prospect.end_candidate - prospect.first_candidate
    machine = node.machine
    for _ in range(4):
        count = below(state, count)
        machine = problem.routings[guide.candidates[prospect.first_candidate + count]].machine
        if lot_cost(problem, combination, machine) <= node.cost + allowance:
            break
    time = node.ready + uniform(state) * (node.end - node.ready)
    rival = state.nodes[state.nodes[head_of(problem, machine)].following]
    while rival.order != NONE and rival.end < time:
        rival = state.nodes[rival.following]
    if rival.order == NONE:
        rival = state.nodes[rival.previous]
    return NONE if rival.order == NONE or rival.index == lot else rival.index


@inlined
def replace_lots(problem: Problem, guide: Guide, tuning: Tuning, state: State, lot: int, rival: int) -> bool:
    """Place a lot anew on another buncher; or, with a rival, let it choose first and the rival after it."""
    tally, count = state.tally[0], 1 if rival == NONE else 2
    shunned = state.nodes[lot].machine if uniform(state) < tuning.shun else NONE
    for turn in range(count):
        unlink_lot(problem, state, rival if turn else lot)
    update_lateness(state)
    for turn in range(count):
        placed = rival if turn else lot
        if not place_lot(problem, guide, tuning, state, placed, 1.0, tally.limit - tally.cost, NONE if turn else shunned):
            return False
        update_drawing_due(state, state.nodes[placed].order)
    return tally.cost <= tally.limit


@inlined
def swap_lots(problem: Problem, state: State, lot: int, rival: int, allowance: float) -> bool:
    """Let two lots take each other's place."""
    node, other = state.nodes[lot], state.nodes[rival]
    job, other_job = state.jobs[node.order], state.jobs[other.order]
    combination, other_combination = problem.combinations[job.combination], problem.combinations[other_job.combination]
    cost, other_cost = lot_cost(problem, combination, other.machine), lot_cost(problem, other_combination, node.machine)
    if cost + other_cost - node.cost - other.cost > allowance + late_cost(job) + late_cost(other_job):
        return False
    whole = bunching_seconds(problem, problem.orders[node.order], other.machine)
    other_whole = bunching_seconds(problem, problem.orders[other.order], node.machine)
    if whole == NONE or other_whole == NONE:
        return False
    seconds = lot_seconds(whole, combination.lots, problem.machines[other.machine])
    other_seconds = lot_seconds(other_whole, other_combination.lots, problem.machines[node.machine])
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
    update_lateness(state)
    return state.tally[0].cost <= state.tally[0].limit
