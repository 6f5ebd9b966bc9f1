"""Carries an edit of the drawing plan through to the lots, and gives up as soon as it must cost too much."""

from ..core.compiled import kernel_part
from ..core.problem import NONE, Problem
from ..core.rules import is_reassigned
from .bunching import follow_drawing, unlink_lot, update_drawing_due, update_lateness
from .drawing import expected_total, retime_drawings
from .guide import Guide
from .placing import place_lot
from .state import State, uniform


@kernel_part
def settle(problem: Problem, guide: Guide, state: State, leeway: float) -> bool:
    """Whether the edited plan, with its lifted lots placed anew, is within the limit.

    The estimate cannot see a gain among the bunchers' queues, so it may exceed the limit by `leeway`.
    """
    tally = state.tally[0]
    retime_drawings(problem, state)
    if expected_total(problem, guide, state) > tally.limit + leeway:
        return False
    edited_nodes, edited_jobs = tally.saved_nodes, tally.saved_jobs
    still_to_pay = 0.0
    for entry in range(edited_jobs):
        if state.jobs[state.saved_jobs[entry].index].lifted:
            still_to_pay += _take_up_lots(problem, guide, state, state.saved_jobs[entry].index)
    for entry in range(edited_nodes):
        before = state.saved_nodes[entry]
        if before.order != NONE and not state.jobs[before.order].lifted:
            node = state.nodes[before.index]
            if node.end != before.end or (problem.overlap and node.machine != before.machine):
                follow_drawing(problem, state, before.order)
    update_lateness(state)
    for entry in range(edited_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        if not job.lifted:
            continue
        least_lot_cost = _least_lot_cost(problem, guide, state, job.index)
        patience = uniform(state)
        for lot in range(job.first_lot + job.pinned_lots, job.first_lot + job.lots):
            still_to_pay -= least_lot_cost
            share = 1 / (1 + patience * (job.first_lot + job.lots - lot - 1))
            if not place_lot(problem, guide, state, lot, share, tally.limit - tally.cost - still_to_pay, NONE):
                return False
        update_drawing_due(state, job.index)
    return tally.cost <= tally.limit


@kernel_part
def _take_up_lots(problem: Problem, guide: Guide, state: State, order: int) -> float:
    """Unlink a lifted order's lots and switch it to its new combination. Gives the least that its new lots cost."""
    job = state.jobs[order]
    for lot in range(job.first_lot + job.pinned_lots, job.first_lot + job.lots):
        unlink_lot(problem, state, lot)
    combination = problem.combinations[job.combination]
    reassignment = problem.weights.reassignment * is_reassigned(problem.orders[order], combination)
    state.tally[0].cost += reassignment - job.own_cost
    job.lots, job.own_cost, job.stale = combination.lots, reassignment, True
    return _least_lot_cost(problem, guide, state, order) * (job.lots - job.pinned_lots)


@kernel_part
def _least_lot_cost(problem: Problem, guide: Guide, state: State, order: int) -> float:
    job = state.jobs[order]
    return (guide.prospects[job.combination].cheap_cost - job.own_cost) / max(1, job.lots)
