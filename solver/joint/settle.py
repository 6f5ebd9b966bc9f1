"""Carries an edit of the drawing plan through to the lots, and gives up as soon as it must cost too much."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from .bunching import follow_drawing, unlink_lot, update_drawing_due
from .drawing import expected_total, pay_for_choice, retime_drawings
from .guide import Guide
from .idling import close_up_to_lots, may_wait, wait_for_a_buncher
from .order_costs import update_time_costs
from .placing import place_lot
from .state import FREE, State, uniform

# How often an order in its combination in force goes back to its bunchers in force, where changes have a price.
GO_BACK = 0.7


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
        job = state.jobs[state.saved_jobs[entry].index]
        if job.lifted:
            _take_up_lots(problem, guide, state, job)
            still_to_pay += _least_lot_cost(guide, job) * (job.lots - job.locked_lots)
    for entry in range(edited_nodes):
        before = state.saved_nodes[entry]
        if before.order != NONE and _has_moved(problem, state, before):
            follow_drawing(problem, state, before.order)
    update_time_costs(problem, state)
    for entry in range(edited_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        if job.lifted:
            still_to_pay -= _least_lot_cost(guide, job) * (job.lots - job.locked_lots)
            if not _place_lots(problem, guide, state, job, tally.limit - still_to_pay):
                return False
    return tally.cost <= tally.limit


@kernel_part
def _has_moved(problem: Problem, state: State, before: Record) -> bool:
    node = state.nodes[before.index]
    is_elsewhere = problem.overlap and node.machine != before.machine
    return node.end != before.end or is_elsewhere or node.lock != FREE


@kernel_part
def _take_up_lots(problem: Problem, guide: Guide, state: State, job: Record) -> None:
    """Unlink a lifted order's free lots and switch it to its new combination."""
    for lot in range(job.first_lot, job.first_lot + job.lots):
        if state.nodes[lot].lock == FREE:
            unlink_lot(problem, state, lot)
    pay_for_choice(guide, state, job)
    job.lots, job.stale = problem.combinations[job.combination].lots, True


@kernel_part
def _place_lots(problem: Problem, guide: Guide, state: State, job: Record, limit: float) -> bool:
    tally, least_lot_cost, patience = state.tally[0], _least_lot_cost(guide, job), uniform(state)
    waits = may_wait(state, job)
    if waits and not job.locked_lots:
        wait_for_a_buncher(problem, guide, state, job, limit - tally.cost + job.choice_cost + job.time_cost)
    goes_back = _is_as_in_force(problem, state, job) and uniform(state) < GO_BACK
    left = job.lots - job.locked_lots
    for lot in range(job.first_lot, job.first_lot + job.lots):
        if state.nodes[lot].lock == FREE:
            left -= 1
            wanted = _buncher_in_force(state, job, lot) if goes_back else NONE
            budget = limit - tally.cost - left * least_lot_cost
            if not place_lot(problem, guide, state, lot, 1 / (1 + patience * left), budget, NONE, wanted):
                return False
    if waits and close_up_to_lots(problem, state, job):
        follow_drawing(problem, state, job.index)
        update_time_costs(problem, state)
    update_drawing_due(state, job.index)
    return True


@kernel_part
def _is_as_in_force(problem: Problem, state: State, job: Record) -> bool:
    """Whether an order would count as unchanged on its old bunchers, where that matters."""
    has_old_bunchers = state.prices.prices_changes and job.end_link > job.first_link
    return has_old_bunchers and job.combination == problem.orders[job.index].combination_in_force


@kernel_part
def _buncher_in_force(state: State, job: Record, lot: int) -> int:
    first_lots_link = job.end_link - job.lots  # The drawing's link, if there is one, comes before it.
    return state.old_links[first_lots_link + lot - job.first_lot].machine


@kernel_part
def _least_lot_cost(guide: Guide, job: Record) -> float:
    return (guide.prospects[job.combination].cheap_cost - job.choice_cost) / max(1, job.lots)
