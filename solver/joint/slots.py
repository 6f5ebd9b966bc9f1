"""Finds the place on a drawing machine where an order is expected to cost least."""

import math

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import finish_from
from .changeover import drawing_link
from .drawing import TIE_BREAK, changing_seconds, delay_cost, late_rate
from .guide import Guide, expected_cost
from .state import FIXED, State, head_of, uniform

TIE_MARGIN = 1000 * TIE_BREAK


@kernel_part
def best_slot(
    problem: Problem, guide: Guide, state: State, order: int, row: int, budget: float, noise: float
) -> tuple[int, float]:
    """The node after which an unlinked order is expected to cost least in a combination, or NONE if over `budget`."""
    combination, prospect, job = problem.combinations[row], guide.prospects[row], state.jobs[order]
    machine, release = problem.machines[combination.machine], job.earliest
    least_own = expected_cost(state.prices, prospect, job, release + combination.draw_seconds)
    best, best_cost, best_score = NONE, math.inf, math.inf
    following = state.nodes[head_of(problem, combination.machine)]
    pushed_cost = pushed_rate = 0.0
    due, disorder, last_cost, jitter = job.due - prospect.cheap_seconds, 0.0, math.inf, 0.0
    # From the back, so that the cost of delaying the followers adds up as we go.
    while pushed_cost + least_own <= min(budget, best_score + TIE_MARGIN):
        node = state.nodes[following.previous]
        seconds_in, seconds_added, cost = _come_between(problem, state, node, order, following)
        cost += pushed_cost + pushed_rate * (seconds_in + seconds_added)
        if cost + least_own <= min(budget, best_score + TIE_MARGIN):
            start, seconds = max(node.end, release), combination.draw_seconds + seconds_in
            end, _ = finish_from(problem.stops, node.stop, machine.end_stop, start, seconds)
            cost += expected_cost(state.prices, prospect, job, end)
            # Slots of one cost share their noise, so that the tie is still broken by due date.
            if abs(cost - last_cost) > 1e-9:
                last_cost, jitter = cost, noise * uniform(state)
            score = cost + jitter + disorder
            if score < best_score and cost <= budget:
                best, best_cost, best_score = node.index, cost, score
        if node.order == NONE or node.end <= release:
            break
        pushed_cost += delay_cost(state, node, combination.draw_seconds)
        if state.prices.ruled_drawing:
            pushed_rate += late_rate(state, node, combination.draw_seconds)
        following = node
        disorder += TIE_BREAK if node.due < due else -TIE_BREAK
    return best, best_cost


@kernel_part
def best_opening(
    problem: Problem, guide: Guide, state: State, order: int, row: int, budget: float, noise: float
) -> tuple[int, float]:
    """Like `best_slot`, for a machine whose idle time takes up the delay to the followers."""
    combination, prospect, job = problem.combinations[row], guide.prospects[row], state.jobs[order]
    end_stop = problem.machines[combination.machine].end_stop
    best, best_cost, best_score = NONE, math.inf, math.inf
    following = state.nodes[head_of(problem, combination.machine)]
    # From the back, where few are pushed, so that a good place is known before the long pushes are priced.
    while True:
        node = state.nodes[following.previous]
        start = max(node.end, job.earliest)
        least_own = expected_cost(state.prices, prospect, job, start + combination.draw_seconds)
        if least_own <= min(budget, best_score):
            seconds_in, seconds_added, cost = _come_between(problem, state, node, order, following)
            jitter = noise * uniform(state)
            if cost + least_own <= min(budget, best_score - jitter):
                end, _ = finish_from(problem.stops, node.stop, end_stop, start, combination.draw_seconds + seconds_in)
                cost += expected_cost(state.prices, prospect, job, end)
                room = best_score - jitter - cost
                pushed_cost, jostling = _push(state, following, end + seconds_added, budget - cost, room)
                if pushed_cost <= budget - cost and pushed_cost + jostling < room:
                    best, best_cost = node.index, cost + pushed_cost
                    best_score = best_cost + jostling + jitter
        if node.order == NONE or node.end <= job.earliest:
            return best, best_cost
        following = node


@kernel_part
def _come_between(
    problem: Problem, state: State, node: Record, order: int, following: Record
) -> tuple[int, int, float]:
    """An order's own changeover seconds there, those that it adds to the next drawing, and the added cost."""
    seconds_in, cost_in = drawing_link(problem, state, node.machine, node.index, order)
    seconds_out, cost_out = drawing_link(problem, state, node.machine, order, following.index)
    if state.prices.ruled_drawing:
        seconds_out -= changing_seconds(problem, state, following)
    return seconds_in, seconds_out, cost_in + cost_out - following.cost


@kernel_part
def _push(state: State, node: Record, busy_until: int, budget: float, room: float) -> tuple[float, float]:
    """What the drawings from `node` on are expected to pay if their machine is busy until then, and their jostling.

    Lots that are pushed out of their time get in the way of others, by about as much as their own waiting would cost.
    It stops counting once the cost passes `budget`, or both together `room`.
    """
    cost = jostling = 0.0
    while node.order != NONE and busy_until + node.seconds > node.end and cost <= budget and cost + jostling < room:
        busy_until += node.seconds
        cost += delay_cost(state, node, busy_until - node.end) + state.prices.broken_promise * (node.lock == FIXED)
        jostling += state.jobs[node.order].wait_rate * (busy_until - node.end)
        node = state.nodes[node.following]
    return cost, jostling
