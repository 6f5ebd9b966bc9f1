"""Puts drawing off, so that wire is made when a buncher is free for it.

A drawing that has found its time keeps it, in its `ready`. So work that leaves a machine or comes to it disturbs only
its neighbours, and the bunchers' queues stay as they are.
"""

from ..compiling import kernel_part
from ..core.problem import NEVER, NONE, Problem, Record
from ..core.rules import carrying_seconds, finish_from, lot_seconds, rewind
from .guide import Guide, expected_cost
from .picking import pick_buncher, pick_distance
from .prices import is_pressed
from .state import COST_TOLERANCE, FREE, State, below, edit_node, head_of, is_linked, start_after, uniform

LONGEST_SLIDE = 30


@kernel_part
def may_wait(state: State, job: Record) -> bool:
    drawing = state.nodes[job.index]
    return state.prices.may_idle and job.wait_rate > 0 and is_linked(drawing) and drawing.lock == FREE


@kernel_part
def wait_for_a_buncher(problem: Problem, guide: Guide, state: State, job: Record, budget: float) -> None:
    """Before an order's lots are placed: end its drawing when a cheap buncher has room for one, if it can."""
    drawing, prospect = state.nodes[job.index], guide.prospects[job.combination]
    routing = pick_buncher(
        problem, guide, state, job, (prospect.cheap_cost - job.choice_cost) / job.lots + COST_TOLERANCE
    )
    seconds = lot_seconds(routing.seconds, job.lots, problem.machines[routing.machine])
    node = state.nodes[head_of(problem, routing.machine)]
    free, node = max(drawing.end, node.end), state.nodes[node.following]
    while node.order != NONE and free + seconds > node.end - node.seconds:
        free, node = max(free, node.end), state.nodes[node.following]
    if expected_cost(state.prices, prospect, job, min(free, _room_until(state, drawing))) <= budget:
        _put_off_until(problem, state, drawing, free)


@kernel_part
def close_up_to_lots(problem: Problem, state: State, job: Record) -> bool:
    """After they are placed: draw as late as they allow, and keep that time. Gives whether the drawing has moved."""
    drawing, end = state.nodes[job.index], state.nodes[job.index].end
    _put_off_until(problem, state, drawing, end + _least_wait(problem, state, job))
    # An order that is pressed stays free to move up whenever there is room.
    if not is_pressed(job):
        edit_node(state, job.index).ready = start_after(problem, state.nodes[drawing.previous], drawing.ready)
    return drawing.end != end


@kernel_part
def slide(problem: Problem, state: State, order: int) -> bool:
    """Draw an order later, or it and some of those before it earlier. Its followers are pushed, or may move up."""
    job, first = state.jobs[order], state.nodes[order]
    if uniform(state) < 0.4:
        seconds = _play(problem, state, job) if job.lots and uniform(state) < 0.5 else 0
        seconds = seconds or int(first.seconds * uniform(state) ** 2)
    else:
        for _ in range(pick_distance(state, LONGEST_SLIDE)):
            seconds = state.nodes[first.previous].end - first.ready
            if state.nodes[first.previous].order == NONE or seconds < 0:
                break
            first = state.nodes[first.previous]
        seconds = min(0, state.nodes[first.previous].end - first.ready)
        seconds = seconds if uniform(state) < 0.4 else int(seconds * uniform(state) ** 2)
    if seconds == 0:
        return False
    tally, node = state.tally[0], first
    while node.previous != order:
        if node.lock == FREE:
            start = start_after(problem, state.nodes[node.previous], node.ready)
            edit_node(state, node.index).ready = max(state.jobs[node.order].earliest, start + seconds)
            state.junctions[tally.junctions] = node.index
            tally.junctions += 1
        node = state.nodes[node.following]
    return True


@kernel_part
def _play(problem: Problem, state: State, job: Record) -> int:
    """How far an order can slide until something changes: a lot stops waiting, or meets the next, or it gets late."""
    style, lot = uniform(state), state.nodes[job.first_lot + below(state, job.lots)]
    if style < 0.5:
        return _least_wait(problem, state, job)
    if style < 0.7:
        carried = carrying_seconds(problem, problem.combinations[job.combination], lot.machine)
        return max(0, start_after(problem, state.nodes[lot.previous], lot.ready) - state.nodes[job.index].end - carried)
    following = state.nodes[lot.following]
    until = job.promised if style < 0.8 or following.order == NONE else start_after(problem, lot, following.ready)
    return max(0, until - lot.end) * (until < NEVER)


@kernel_part
def _least_wait(problem: Problem, state: State, job: Record) -> int:
    least = NEVER if job.lots else 0
    for lot in range(job.first_lot, job.first_lot + job.lots):
        node = state.nodes[lot]
        least = min(least, start_after(problem, state.nodes[node.previous], node.ready) - node.ready)
    return least


@kernel_part
def _room_until(state: State, drawing: Record) -> int:
    following = state.nodes[drawing.following]
    return NEVER if following.order == NONE else following.ready


@kernel_part
def _put_off_until(problem: Problem, state: State, drawing: Record, end: int) -> None:
    """Let a drawing end then, or as near to then as it can without pushing the next."""
    end = min(end, _room_until(state, drawing))
    if end > drawing.end:
        machine, stop = problem.machines[drawing.machine], state.nodes[drawing.previous].stop
        edit_node(state, drawing.index).ready = rewind(problem.stops, machine, end, drawing.seconds)
        drawing.end, drawing.stop = finish_from(problem.stops, stop, machine.end_stop, drawing.ready, drawing.seconds)
