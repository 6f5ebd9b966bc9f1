"""Edits the drawing machines' rings, and estimates what that does to the cost before any lot is touched."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import changeover_seconds, finish_from, setup_mm
from .changeover import drawing_link
from .guide import Guide, alone_cost, expected_cost
from .prices import end_cost
from .state import FREE, UNLINKED, State, edit_job, edit_node, is_linked, whole_cost

# How often an order keeps its lots in place when they suit its new combination too.
KEEP_LOTS = 0.8
# Among slots of one cost an order goes by due date, which leaves the most slack for later moves.
TIE_BREAK = 1e-6


@kernel_part
def delay_cost(state: State, drawing: Record, seconds: int) -> float:
    """The expected change in what an order pays for its end if its drawing ended that much later, or earlier."""
    job = state.jobs[drawing.order]
    if not state.prices.beyond_lateness:
        return job.rate * (max(drawing.end + seconds, drawing.due) - max(drawing.end, drawing.due))
    end = drawing.end + job.due - drawing.due
    return end_cost(state.prices, job, end + seconds) - end_cost(state.prices, job, end)


@kernel_part
def late_rate(state: State, drawing: Record, seconds: int) -> float:
    """What each further second is expected to cost an order whose drawing ends that much later."""
    return state.jobs[drawing.order].rate * (drawing.end + seconds > drawing.due)


@kernel_part
def changing_seconds(problem: Problem, state: State, node: Record) -> int:
    """The changeover that a drawing now opens with. A head has none."""
    if node.order == NONE:
        return 0
    return node.seconds - problem.combinations[state.jobs[node.order].combination].draw_seconds


@kernel_part
def join(problem: Problem, state: State, first: int, second: int) -> None:
    """Make `second` follow `first`. Its times are wrong until `retime_drawings`."""
    edit_node(state, first).following = second
    node, tally = edit_node(state, second), state.tally[0]
    node.previous = first
    if node.order != NONE:
        seconds, cost = drawing_link(problem, state, node.machine, first, second)
        if not state.prices.ruled_drawing:
            step_mm = setup_mm(state.diameters_mm[first], state.diameters_mm[second])
            seconds = changeover_seconds(problem.machines[node.machine], step_mm)
        tally.cost += cost - node.cost
        node.cost, node.seconds = cost, problem.combinations[state.jobs[second].combination].draw_seconds + seconds
        state.junctions[tally.junctions] = second
        tally.junctions += 1


@kernel_part
def unlink_drawing(problem: Problem, state: State, order: int) -> None:
    node = edit_node(state, order)
    join(problem, state, node.previous, node.following)
    state.tally[0].cost -= node.cost
    node.cost, node.previous = 0.0, UNLINKED


@kernel_part
def link_drawing(problem: Problem, state: State, order: int, after: int) -> None:
    node, previous = edit_node(state, order), state.nodes[after]
    node.machine, node.end, node.stop = previous.machine, previous.end, previous.stop
    following = previous.following
    join(problem, state, after, order)
    join(problem, state, order, following)


@kernel_part
def retime_drawings(problem: Problem, state: State) -> None:
    """Retime from each junction, as far as ends keep changing."""
    tally = state.tally[0]
    for junction in range(tally.junctions):
        node = state.nodes[state.junctions[junction]]
        if not is_linked(node):
            continue
        previous, end_stop = state.nodes[node.previous], problem.machines[node.machine].end_stop
        end, stop = previous.end, previous.stop
        while node.order != NONE:
            end, stop = finish_from(problem.stops, stop, end_stop, max(end, node.ready), node.seconds)
            if end == node.end:
                break
            edit_node(state, node.index)
            node.end, node.stop = end, stop
            node = state.nodes[node.following]
    tally.junctions = 0


@kernel_part
def switch(problem: Problem, guide: Guide, state: State, order: int, row: int, keep_lots: bool) -> None:
    """Give an order another combination. Its lots are lifted, unless they are to be kept and suit it too."""
    job = edit_job(state, order)
    old, new = problem.combinations[job.combination], problem.combinations[row]
    same_lots = old.lots == new.lots and old.fit == new.fit and old.location == new.location
    job.combination, job.lifted = row, not (same_lots and (keep_lots or new.lots == 0))
    if job.lifted:
        edit_node(state, order).due = job.due - guide.prospects[row].cheap_seconds
    else:
        pay_for_choice(guide, state, job)


@kernel_part
def pay_for_choice(guide: Guide, state: State, job: Record) -> None:
    """Book the price of an order's new combination. Whether its bunchers have changed is settled after the move."""
    choice_cost = guide.prospects[job.combination].choice_cost
    state.tally[0].cost += choice_cost - job.choice_cost - job.change_cost
    job.own_cost += choice_cost - job.choice_cost
    job.choice_cost, job.change_cost = choice_cost, 0.0


@kernel_part
def aim_drawing(problem: Problem, state: State, order: int, end: int) -> None:
    """Before a drawing is linked anew: let it end when its lots expect it, or if they are lifted as soon as it can."""
    node, job = edit_node(state, order), state.jobs[order]
    node.ready = job.earliest
    if job.lots and not job.lifted and node.lock == FREE:
        node.ready = max(job.earliest, end - problem.combinations[job.combination].draw_seconds)


@kernel_part
def expected_total(problem: Problem, guide: Guide, state: State) -> float:
    """The plan's cost after the edits so far, if no lot had to wait for a buncher."""
    tally = state.tally[0]
    total = tally.cost
    for entry in range(tally.saved_nodes):
        before = state.saved_nodes[entry]
        if before.order != NONE and not state.jobs[before.order].lifted:
            total += delay_cost(state, before, state.nodes[before.index].end - before.end)
    for entry in range(tally.saved_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        node, prospect = state.nodes[job.index], guide.prospects[job.combination]
        if job.lifted:
            total -= whole_cost(job)
            if is_linked(node) or node.machine == NONE:
                total += expected_cost(state.prices, prospect, job, node.end)
            else:
                total += alone_cost(problem, guide, job.index)
    return total
