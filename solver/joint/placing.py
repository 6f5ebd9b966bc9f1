"""Finds a good place for a lot: a cheap buncher, and the spot there that makes the least lateness."""

from ..core.compiled import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import finish_from, lot_cost, lot_seconds
from .bunching import link_lot, ready_time, update_lateness
from .guide import Guide
from .state import COST_TOLERANCE, State, head_of, skips_option


@kernel_part
def pushed_cost(problem: Problem, state: State, first: int, end: int, stop: int, enough: float) -> float:
    """The lateness added to a buncher's lots from `first` on, if it is busy until `end`. Stops counting at `enough`."""
    node, cost = state.nodes[first], 0.0
    end_stop = problem.machines[node.machine].end_stop
    while node.order != NONE and cost < enough:
        end, stop = finish_from(problem.stops, stop, end_stop, max(end, node.ready), node.seconds)
        if end <= node.end:
            break
        if end > node.due:
            job = state.jobs[node.order]
            cost += job.rate * max(0, end - job.done)
        node = state.nodes[node.following]
    return cost


@kernel_part
def best_spot(
    problem: Problem, state: State, job: Record, rate: float, machine: int, ready: int, seconds: int, enough: float
) -> tuple[int, float]:
    """The node after which a lot adds the least lateness, or NONE if that is `enough` or more everywhere.

    Among equals it goes by due date, so that a lot with slack does not stand in the way of an urgent one.
    """
    end_stop = problem.machines[machine].end_stop
    best, previous = NONE, state.nodes[head_of(problem, machine)]
    while True:
        end, stop = finish_from(problem.stops, previous.stop, end_stop, max(ready, previous.end), seconds)
        own_cost = rate * max(0, end - job.done)
        if own_cost >= enough:
            break
        following = state.nodes[previous.following]
        if following.order == NONE or following.end > ready:
            gives_way = following.order != NONE and following.due <= job.due
            if not gives_way or following.end + seconds > job.done:
                cost = own_cost + pushed_cost(problem, state, following.index, end, stop, enough - own_cost)
                if cost < enough:
                    best, enough = previous.index, cost
        if following.order == NONE:
            break
        previous = following
    return best, enough


@kernel_part
def place_lot(
    problem: Problem, guide: Guide, state: State, lot: int, share: float, budget: float, shunned: int
) -> bool:
    """Link a lot in at its best place on a buncher other than `shunned`. Fails if each is over `budget`.

    `share` scales the order's own lateness: speeding up one lot gains little while others are still to be placed.
    """
    job = state.jobs[state.nodes[lot].order]
    combination, prospect = problem.combinations[job.combination], guide.prospects[job.combination]
    ready, rate = ready_time(problem, state, job, lot), job.rate * share
    best, best_total, best_seconds, best_cost = NONE, budget + COST_TOLERANCE, 0, 0.0
    for candidate in range(prospect.first_candidate, prospect.end_candidate):
        routing = problem.routings[guide.candidates[candidate]]
        cost = lot_cost(problem, combination, routing.machine)
        if cost >= best_total:
            break
        seconds = lot_seconds(routing.seconds, combination.lots, problem.machines[routing.machine])
        if cost + rate * max(0, ready + seconds - job.done) >= best_total or routing.machine == shunned:
            continue
        if skips_option(state) and candidate + 1 < prospect.end_candidate:
            continue
        after, lateness = best_spot(problem, state, job, rate, routing.machine, ready, seconds, best_total - cost)
        if after != NONE:
            best, best_total, best_seconds, best_cost = after, cost + lateness, seconds, cost
    if best == NONE:
        return False
    link_lot(problem, state, lot, best, best_seconds, best_cost)
    update_lateness(state)
    return True
