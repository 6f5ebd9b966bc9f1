"""Finds a good place for a lot: a cheap buncher, and the spot there whose times cost least."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import finish_from, lot_cost, lot_seconds
from .bunching import detour, link_lot, ready_time
from .guide import Guide
from .order_costs import update_time_costs
from .prices import added_end_cost
from .state import COST_TOLERANCE, FIXED, PINNED, State, head_of, skips_option

# About a quarter of a second. A move that takes longer is given up, so that the time limit holds.
MOST_EFFORT = 50_000_000
MANY_LOTS = 30


@kernel_part
def pushed_cost(problem: Problem, state: State, node: Record, end: int, stop: int, enough: float) -> float:
    """What a buncher's lots from `node` on pay on top, if it is busy until `end`. Stops counting at `enough`."""
    cost, steps, end_stop = 0.0, 1, problem.machines[node.machine].end_stop
    while node.order != NONE and cost < enough:
        end, stop = finish_from(problem.stops, stop, end_stop, max(end, node.ready), node.seconds)
        if end <= node.end:
            break
        if state.prices.beyond_lateness:
            job = state.jobs[node.order]
            cost += added_end_cost(state.prices, job, end) + job.wait_rate * (end - node.end) / job.lots
            cost += state.prices.broken_promise * (node.lock == FIXED)
        elif end > node.due:
            cost += added_end_cost(state.prices, state.jobs[node.order], end)
        node, steps = state.nodes[node.following], steps + 1
    state.tally[0].effort += steps
    return cost


@kernel_part
def best_spot(
    problem: Problem, state: State, lot: int, share: float, machine: int, ready: int, seconds: int, enough: float
) -> tuple[int, float]:
    """The node after which a lot adds the least cost, or NONE if that is `enough` or more everywhere."""
    job, end_stop = state.jobs[state.nodes[lot].order], problem.machines[machine].end_stop
    wait_rate, drawn = job.wait_rate / job.lots, state.nodes[job.index].end
    best, previous, steps = NONE, state.nodes[head_of(problem, machine)], 1
    while True:
        following = state.nodes[previous.following]
        if following.order == NONE or (
            following.end > ready and _may_precede(state, job, previous, following, seconds)
        ):
            start = max(ready, previous.end)
            end, stop = finish_from(problem.stops, previous.stop, end_stop, start, seconds)
            cost = share * added_end_cost(state.prices, job, end) + wait_rate * max(0, end - seconds - drawn)
            if cost >= enough:
                break
            if state.prices.ruled_bunching:
                own_seconds, added_seconds, changeover_cost = detour(
                    problem, state, previous.index, lot, following.index
                )
                later = added_end_cost(state.prices, job, end + own_seconds) - added_end_cost(state.prices, job, end)
                cost, end = cost + share * later + changeover_cost, end + own_seconds + added_seconds
            cost += pushed_cost(problem, state, following, end, stop, enough - cost)
            if cost < enough:
                best, enough = previous.index, cost
        if following.order == NONE:
            break
        previous, steps = following, steps + 1
    state.tally[0].effort += steps
    return best, enough


@kernel_part
def _may_precede(state: State, job: Record, previous: Record, following: Record, seconds: int) -> bool:
    """Whether the spot between two nodes is open, and worth pricing."""
    if following.lock == PINNED or (previous.order == following.order and state.jobs[following.order].lots > MANY_LOTS):
        return False
    # Among equals a lot goes by due date, so that one with slack does not stand in the way of an urgent one.
    gives_way = following.due <= job.due and following.end + seconds <= job.done
    return state.prices.beyond_lateness or state.prices.ruled_bunching or not gives_way


@kernel_part
def place_lot(
    problem: Problem, guide: Guide, state: State, lot: int, share: float, budget: float, shunned: int, wanted: int
) -> bool:
    """Link a lot in at its best place on `wanted`, or else on any buncher but `shunned`. Fails if over `budget`.

    `share` scales the order's own lateness: speeding up one lot gains little while others are still to be placed.
    """
    job = state.jobs[state.nodes[lot].order]
    combination, prospect = problem.combinations[job.combination], guide.prospects[job.combination]
    best, best_total, best_seconds, best_cost = NONE, budget + COST_TOLERANCE, 0, 0.0
    for candidate in range(prospect.first_candidate, prospect.end_candidate):
        routing = problem.routings[guide.candidates[candidate]]
        cost = lot_cost(problem, combination, routing.machine)
        if cost >= best_total or state.tally[0].effort > MOST_EFFORT:
            break
        if routing.machine == shunned or (wanted != NONE and routing.machine != wanted):
            continue
        ready = ready_time(problem, state, job, lot, routing.machine)
        seconds = lot_seconds(routing.seconds, combination.lots, problem.machines[routing.machine])
        if cost + share * added_end_cost(state.prices, job, ready + seconds) >= best_total:
            continue
        if skips_option(state) and candidate + 1 < prospect.end_candidate:
            continue
        after, time_cost = best_spot(problem, state, lot, share, routing.machine, ready, seconds, best_total - cost)
        if after != NONE:
            best, best_total, best_seconds, best_cost = after, cost + time_cost, seconds, cost
    if best == NONE:
        return False
    link_lot(problem, state, lot, best, best_seconds, best_cost)
    update_time_costs(problem, state)
    return True
