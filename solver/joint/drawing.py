"""Edits the drawing machines' rings, and estimates what that does to the cost before any lot is touched."""

import math

from ..compiled import inlined
from ..problem import NONE, Problem
from ..rules import changeover_seconds, finish_from, setup_mm
from .guide import Guide, expected_cost
from .state import State, edit_job, edit_node, head_of, is_linked, late_cost, uniform


@inlined
def setup_cost(problem: Problem, state: State, first: int, second: int) -> float:
    """The cost of drawing one node right after another."""
    if second >= len(problem.orders):
        return 0.0
    return problem.weights.setup_mm * setup_mm(state.diameters_mm[first], state.diameters_mm[second])


@inlined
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


@inlined
def unlink_drawing(problem: Problem, state: State, order: int) -> None:
    node = edit_node(state, order)
    join(problem, state, node.previous, node.following)
    state.tally[0].cost -= node.cost
    node.cost, node.previous = 0.0, NONE


@inlined
def link_drawing(problem: Problem, state: State, order: int, after: int) -> None:
    node, previous = edit_node(state, order), state.nodes[after]
    node.machine, node.end, node.stop = previous.machine, previous.end, previous.stop
    following = previous.following
    join(problem, state, after, order)
    join(problem, state, order, following)


@inlined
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


@inlined
def choose(problem: Problem, guide: Guide, state: State, order: int, combination: int) -> None:
    """Give an order a combination, and lift its lots to be placed anew."""
    job = edit_job(state, order)
    job.combination, job.lifted = combination, True
    edit_node(state, order).due = job.due - guide.prospects[combination].cheap_seconds


@inlined
def expected_total(guide: Guide, state: State) -> float:
    """The plan's cost after the edits so far, if no lot had to wait for a buncher."""
    tally = state.tally[0]
    total = tally.cost
    for entry in range(tally.saved_nodes):
        before = state.saved_nodes[entry]
        if before.order != NONE and not state.jobs[before.order].lifted:
            late_seconds = max(state.nodes[before.index].end, before.due) - max(before.end, before.due)
            total += state.jobs[before.order].rate * late_seconds
    for entry in range(tally.saved_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        node, prospect = state.nodes[job.index], guide.prospects[job.combination]
        if job.lifted:
            total -= job.own_cost + late_cost(job)
            if is_linked(node) or node.machine == NONE:
                total += expected_cost(prospect, job.rate, job.due - node.end)
    return total


@inlined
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
    # From the back, so that the cost of delaying the followers adds up as we go.
    while pushed_cost + least_own <= min(budget, best_score):
        node = state.nodes[state.nodes[following].previous]
        cost = pushed_cost - state.nodes[following].cost
        cost += setup_cost(problem, state, node.index, order) + setup_cost(problem, state, order, following)
        if cost + least_own <= min(budget, best_score):
            start = max(node.end, release)
            end, _ = finish_from(problem.stops, node.stop, machine.end_stop, start, combination.draw_seconds)
            cost += expected_cost(prospect, job.rate, job.due - end)
            score = cost + noise * uniform(state)
            if score < best_score and cost <= budget:
                best, best_cost, best_score = node.index, cost, score
        if node.order == NONE or node.end <= release:
            break
        late_seconds = max(node.end + combination.draw_seconds, node.due) - max(node.end, node.due)
        pushed_cost += state.jobs[node.order].rate * late_seconds
        following = node.index
    return best, best_cost
