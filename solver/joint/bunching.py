"""Edits the bunchers' rings."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import carrying_seconds, finish_from, lot_ready_from
from .changeover import ruled_link
from .state import FIXED, UNLINKED, State, edit_job, edit_node, is_linked


@kernel_part
def ready_time(problem: Problem, state: State, job: Record, lot: int, machine: int) -> int:
    """When the lot in node `lot` may start on a buncher."""
    drawing = state.nodes[job.index]
    if not (problem.overlap or problem.transport_seconds or job.locked_lots):
        return drawing.end
    order, combination = problem.orders[job.index], problem.combinations[job.combination]
    drawn = order.drawn if combination.machine == NONE else drawing.end
    ready = lot_ready_from(problem, combination, drawn, drawing.stop, lot - job.first_lot + 1)
    ready = max(order.release, ready + carrying_seconds(problem, combination, machine))
    return max(ready, state.facts[lot].fixed_start) if state.nodes[lot].lock == FIXED else ready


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
        if state.prices.beyond_lateness or max(end, node.end) > node.due:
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
    if state.prices.ruled_bunching:
        node.seconds -= _change_over(problem, state, node.previous, lot, node.following, -1)
    node.previous, node.end = UNLINKED, 0
    retime_lots(problem, state, node.following)


@kernel_part
def link_lot(problem: Problem, state: State, lot: int, after: int, seconds: int, cost: float) -> None:
    """`seconds` and `cost` are the lot's own, whatever runs before it."""
    node, previous = edit_node(state, lot), edit_node(state, after)
    job = edit_job(state, node.order)
    node.previous, node.following, node.machine = after, previous.following, previous.machine
    edit_node(state, previous.following).previous = lot
    previous.following = lot
    node.seconds, node.cost, node.ready = seconds, cost, ready_time(problem, state, job, lot, node.machine)
    state.tally[0].cost += cost
    job.own_cost += cost
    job.stale = True
    if state.prices.ruled_bunching:
        node.seconds += _change_over(problem, state, after, lot, node.following, 1)
    retime_lots(problem, state, lot)


@kernel_part
def _change_over(problem: Problem, state: State, before: int, lot: int, behind: int, sign: int) -> int:
    """Book the changeovers of a lot that comes between two nodes, or leaves them. Gives the seconds of its own."""
    seconds, behind_seconds, cost = detour(problem, state, before, lot, behind)
    state.tally[0].cost += sign * cost
    follower = state.nodes[behind]
    if behind_seconds:
        follower.seconds += sign * behind_seconds
        edit_job(state, follower.order).stale = True
    return seconds


@kernel_part
def detour(problem: Problem, state: State, before: int, lot: int, behind: int) -> tuple[int, int, float]:
    """With a lot between two nodes: its own changeover's seconds, those added to the next, and the added cost."""
    machine = state.nodes[before].machine
    seconds_in, cost_in = ruled_link(problem, state, machine, before, lot)
    if state.nodes[behind].order == NONE:
        return seconds_in, 0, cost_in
    seconds_out, cost_out = ruled_link(problem, state, machine, lot, behind)
    seconds_direct, cost_direct = ruled_link(problem, state, machine, before, behind)
    return seconds_in, seconds_out - seconds_direct, cost_in + cost_out - cost_direct


@kernel_part
def follow_drawing(problem: Problem, state: State, order: int) -> None:
    """Pass a drawing's new end on to the order's lots."""
    job = state.jobs[order]
    if job.lots == 0 or state.prices.beyond_lateness:
        edit_job(state, order).stale = True
    for lot in range(job.first_lot, job.first_lot + job.lots):
        if is_linked(state.nodes[lot]):
            edit_node(state, lot).ready = ready_time(problem, state, job, lot, state.nodes[lot].machine)
            retime_lots(problem, state, lot)


@kernel_part
def update_drawing_due(state: State, order: int) -> None:
    """After a change of lots: the latest end of drawing that leaves time for their longest run on one buncher."""
    job, longest = state.jobs[order], 0
    for lot in range(job.first_lot, job.first_lot + job.lots):
        node, seconds = state.nodes[lot], 0
        if is_linked(node) and state.nodes[node.previous].order != order:
            while node.order == order:
                node, seconds = state.nodes[node.following], seconds + node.seconds
        longest = max(longest, seconds)
    edit_node(state, order).due = job.due - longest
