"""Edits the bunchers' rings and keeps the orders' lateness exact."""

from ..core.compiled import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import finish_from, lot_ready_from
from .state import State, edit_job, edit_node


@kernel_part
def ready_time(problem: Problem, state: State, job: Record, lot: int) -> int:
    """When the lot in node `lot` may start."""
    drawing = state.nodes[job.index]
    if not problem.overlap:
        return drawing.end
    combination = problem.combinations[job.combination]
    return lot_ready_from(problem, combination, drawing.end, drawing.stop, lot - job.first_lot + 1)


@kernel_part
def retime_lots(problem: Problem, state: State, first: int) -> None:
    """Retime a buncher from one lot on, until idle time absorbs the change."""
    node = state.nodes[first]
    previous, end_stop = state.nodes[node.previous], problem.machines[node.machine].end_stop
    end, stop = previous.end, previous.stop
    while node.order != NONE:
        end, stop = finish_from(problem.stops, stop, end_stop, max(end, node.ready), node.seconds)
        if end == node.end:
            break
        if max(end, node.end) > node.due:
            edit_job(state, node.order).stale = True
        edit_node(state, node.index)
        node.end, node.stop = end, stop
        node = state.nodes[node.following]


@kernel_part
def unlink_lot(problem: Problem, state: State, lot: int) -> None:
    node = edit_node(state, lot)
    job = edit_job(state, node.order)
    edit_node(state, node.previous).following = node.following
    edit_node(state, node.following).previous = node.previous
    state.tally[0].cost -= node.cost
    job.own_cost -= node.cost
    job.stale = True
    node.previous, node.end = NONE, 0
    retime_lots(problem, state, node.following)


@kernel_part
def link_lot(problem: Problem, state: State, lot: int, after: int, seconds: int, cost: float) -> None:
    node, previous = edit_node(state, lot), edit_node(state, after)
    job = edit_job(state, node.order)
    node.previous, node.following, node.machine = after, previous.following, previous.machine
    edit_node(state, previous.following).previous = lot
    previous.following = lot
    node.seconds, node.cost, node.ready = seconds, cost, ready_time(problem, state, job, lot)
    state.tally[0].cost += cost
    job.own_cost += cost
    job.stale = True
    retime_lots(problem, state, lot)


@kernel_part
def follow_drawing(problem: Problem, state: State, order: int) -> None:
    """Pass a drawing's new end on to the order's lots."""
    job = state.jobs[order]
    if job.lots == 0:
        edit_job(state, order).stale = True
    for lot in range(job.first_lot, job.first_lot + job.lots):
        edit_node(state, lot).ready = ready_time(problem, state, job, lot)
        retime_lots(problem, state, lot)


@kernel_part
def update_lateness(state: State) -> None:
    """Bring the cost up to date with every order whose end may have changed."""
    tally = state.tally[0]
    for entry in range(tally.saved_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        if job.stale:
            done = job.pinned_done if job.lots else max(job.due, state.nodes[job.index].end)
            for lot in range(job.first_lot + job.pinned_lots, job.first_lot + job.lots):
                done = max(done, state.nodes[lot].end)
            tally.cost += job.rate * (done - job.done)
            job.done, job.stale = done, False


@kernel_part
def update_drawing_due(state: State, order: int) -> None:
    """After a change of lots: the latest end of drawing that leaves time for the longest."""
    job, longest = state.jobs[order], 0
    for lot in range(job.first_lot + job.pinned_lots, job.first_lot + job.lots):
        longest = max(longest, state.nodes[lot].seconds)
    edit_node(state, order).due = job.due - longest
