"""Edits the drawing machines' rings, and estimates what that does to the cost before any lot is touched."""

import math

from ..core.compiled import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import changeover_seconds, finish_from, is_reassigned, setup_mm
from .guide import Guide, alone_cost, expected_cost
from .state import State, edit_job, edit_node, head_of, is_linked, late_cost, uniform

# How often an order keeps its lots in place when they suit its new combination too.
KEEP_LOTS = 0.8
# Among slots of one cost an order goes by due date, which leaves the most slack for later moves.
TIE_BREAK = 1e-6
TIE_MARGIN = 1000 * TIE_BREAK


@kernel_part
def setup_cost(problem: Problem, state: State, first: int, second: int) -> float:
    """The cost of drawing one node right after another."""
    if second >= len(problem.orders):
        return 0.0
    return problem.weights.setup_mm * setup_mm(state.diameters_mm[first], state.diameters_mm[second])


@kernel_part
def delay_cost(state: State, drawing: Record, seconds: int) -> float:
    """The expected change in an order's lateness if its drawing ended that much later, or earlier."""
    return state.jobs[drawing.order].rate * (max(drawing.end + seconds, drawing.due) - max(drawing.end, drawing.due))


@kernel_part
def join(problem: Problem, state: State, first: int, second: int) -> None:
    """Make `second` follow `first`. Its times are wrong until `retime_drawings`."""
    edit_node(state, first).following = second
    node, tally = edit_node(state, second), state.tally[0]
    node.previous = first
    if node.order != NONE:
        step_mm = setup_mm(state.diameters_mm[first], state.diameters_mm[second])
        tally.cost += problem.weights.setup_mm * step_mm - node.cost
        node.cost = problem.weights.setup_mm * step_mm
        node.seconds = problem.combinations[state.jobs[second].combination].draw_seconds
        node.seconds += changeover_seconds(problem.machines[node.machine], step_mm)
        state.junctions[tally.junctions] = second
        tally.junctions += 1


@kernel_part
def unlink_drawing(problem: Problem, state: State, order: int) -> None:
    node = edit_node(state, order)
    join(problem, state, node.previous, node.following)
    state.tally[0].cost -= node.cost
    node.cost, node.previous = 0.0, NONE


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
    same_price = is_reassigned(problem.orders[order], old) == is_reassigned(problem.orders[order], new)
    job.combination, job.lifted = row, not (same_lots and same_price and (keep_lots or new.lots == 0))
    if job.lifted:
        edit_node(state, order).due = job.due - guide.prospects[row].cheap_seconds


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
            total -= job.own_cost + late_cost(job)
            if is_linked(node) or node.machine == NONE:
                total += expected_cost(prospect, job.rate, job.due - node.end)
            else:
                total += alone_cost(problem, guide, job.index)
    return total


@kernel_part
def best_slot(
    problem: Problem, guide: Guide, state: State, order: int, row: int, budget: float, noise: float
) -> tuple[int, float]:
    """The node after which an unlinked order is expected to cost least in a combination, or NONE if over `budget`."""
    combination, prospect, job = problem.combinations[row], guide.prospects[row], state.jobs[order]
    machine, release = problem.machines[combination.machine], state.nodes[order].ready
    least_own = expected_cost(prospect, job.rate, job.due - release - combination.draw_seconds)
    best, best_cost, best_score = NONE, math.inf, math.inf
    following = head_of(problem, combination.machine)
    pushed_cost = 0.0
    due, disorder, last_cost, jitter = job.due - prospect.cheap_seconds, 0.0, math.inf, 0.0
    # From the back, so that the cost of delaying the followers adds up as we go.
    while pushed_cost + least_own <= min(budget, best_score + TIE_MARGIN):
        node = state.nodes[state.nodes[following].previous]
        cost = pushed_cost - state.nodes[following].cost
        cost += setup_cost(problem, state, node.index, order) + setup_cost(problem, state, order, following)
        if cost + least_own <= min(budget, best_score + TIE_MARGIN):
            start = max(node.end, release)
            end, _ = finish_from(problem.stops, node.stop, machine.end_stop, start, combination.draw_seconds)
            cost += expected_cost(prospect, job.rate, job.due - end)
            # Slots of one cost share their noise, so that the tie is still broken by due date.
            if abs(cost - last_cost) > 1e-9:
                last_cost, jitter = cost, noise * uniform(state)
            score = cost + jitter + disorder
            if score < best_score and cost <= budget:
                best, best_cost, best_score = node.index, cost, score
        if node.order == NONE or node.end <= release:
            break
        pushed_cost += delay_cost(state, node, combination.draw_seconds)
        following = node.index
        disorder += TIE_BREAK if node.due < due else -TIE_BREAK
    return best, best_cost
