"""The moves along one drawing machine. Each is dropped unmade if it adds more setup cost than `allowance`."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from .changeover import drawing_link
from .drawing import TIE_BREAK, changing_seconds, delay_cost, join, late_rate
from .picking import pick_distance, run_edge, walk
from .state import State, below, uniform

LONGEST_RUN = 12


@kernel_part
def shift(problem: Problem, state: State, order: int, reach: float, allowance: float) -> bool:
    """Move an order, its run of one kind or a short stretch to an earlier or a later place."""
    first = last = order
    style = uniform(state)
    if style < 0.4:
        first = run_edge(state, order, False, below(state, LONGEST_RUN))
        last = run_edge(state, order, True, below(state, LONGEST_RUN))
    elif style < 0.6:
        last = walk(state, order, below(state, LONGEST_RUN // 2))
    if state.prices.ruled_drawing and style < 0.6 and first == last:
        last = walk(state, order, pick_distance(state, reach / 2))
    later = uniform(state) < 0.5
    left = _find_gap(problem, state, first, last, later, pick_distance(state, reach), uniform(state) < 0.7, allowance)
    if left == NONE:
        return False
    before, after, right = state.nodes[first].previous, state.nodes[last].following, state.nodes[left].following
    # Junctions are retimed in the order in which they are made, and front to back is cheapest.
    if later:
        join(problem, state, before, after)
    join(problem, state, left, first)
    join(problem, state, last, right)
    if not later:
        join(problem, state, before, after)
    return True


@kernel_part
def _find_gap(
    problem: Problem, state: State, first: int, last: int, later: bool, steps: int, greedy: bool, allowance: float
) -> int:
    """The node to put a stretch behind: the cheapest or else the farthest that is expected to be affordable.

    Changeovers that take longer or shorter delay all work behind them. That is priced at the rate of the late part.
    """
    leader, tail = state.nodes[first], state.nodes[last]
    length = tail.end - state.nodes[leader.previous].end
    behind, is_ruled = state.nodes[tail.following], state.prices.ruled_drawing
    closing, cost = drawing_link(problem, state, leader.machine, leader.previous, behind.index)
    cost -= leader.cost + behind.cost
    opening, behind_rate, passed_rate = 0, 0.0, 0.0
    if is_ruled:
        closing, opening = closing - changing_seconds(problem, state, behind), changing_seconds(problem, state, leader)
        behind_rate = _late_rate_from(state, behind)
    passed, chosen, disorder = state.nodes[tail.following if later else leader.previous], NONE, 0.0
    while passed.order != NONE and steps > 0:
        cost += delay_cost(state, passed, closing - length if later else length)
        disorder += TIE_BREAK if (passed.due > leader.due) == later else -TIE_BREAK
        gap = passed if later else state.nodes[passed.previous]
        right = state.nodes[gap.following]
        seconds_in, cost_in = drawing_link(problem, state, leader.machine, gap.index, first)
        seconds_out, cost_out = drawing_link(problem, state, leader.machine, last, right.index)
        total = cost + cost_in + cost_out - right.cost
        moved_by = gap.end - (tail.end if later else state.nodes[leader.previous].end)
        if is_ruled:
            longer_opening = seconds_in - opening
            added = longer_opening + seconds_out - changing_seconds(problem, state, right)
            if later:  # What has been passed is no longer behind the stretch, and the gap closes ahead of it.
                behind_rate -= late_rate(state, passed, 0)
                moved_by += longer_opening + closing
            else:  # What has been passed now runs behind the stretch, but ahead of the gap that closes.
                passed_rate += late_rate(state, passed, length)
                moved_by += longer_opening
            total += behind_rate * (added + closing) + passed_rate * added
        total += _stretch_delay_cost(state, first, last, moved_by)
        # A move that gains nothing and goes against the due dates only uses up slack.
        if total + disorder <= allowance and (disorder < 0 or abs(total) > TIE_BREAK):
            chosen, allowance = gap.index, total + disorder if greedy else allowance
        passed, steps = state.nodes[passed.following if later else passed.previous], steps - 1
    return chosen


@kernel_part
def _late_rate_from(state: State, node: Record) -> float:
    rate = 0.0
    while node.order != NONE:
        rate, node = rate + late_rate(state, node, 0), state.nodes[node.following]
    return rate


@kernel_part
def _stretch_delay_cost(state: State, first: int, last: int, seconds: int) -> float:
    node = state.nodes[first]
    cost = delay_cost(state, node, seconds)
    while node.index != last:
        node = state.nodes[node.following]
        cost += delay_cost(state, node, seconds)
    return cost


@kernel_part
def swap(problem: Problem, state: State, order: int, reach: float, allowance: float) -> bool:
    """Let two orders that are not neighbours take each other's place."""
    first, second = state.nodes[order], state.nodes[walk(state, order, 1 + pick_distance(state, reach))]
    if second.index == order or second.previous == order:
        return False
    links = (
        (first.previous, second.index),
        (second.index, first.following),
        (second.previous, first.index),
        (first.index, second.following),
    )
    longer_by = second.seconds - first.seconds
    cost = delay_cost(state, first, second.end - first.end) + delay_cost(
        state, second, first.end + longer_by - second.end
    )
    for left, right in links:
        cost += drawing_link(problem, state, first.machine, left, right)[1] - state.nodes[right].cost
    if cost > allowance and longer_by >= 0:
        return False
    cost += _stretch_delay_cost(state, first.following, second.previous, longer_by)
    if cost > allowance or (abs(cost) < TIE_BREAK and second.due > first.due):
        return False
    for left, right in links:
        join(problem, state, left, right)
    return True


@kernel_part
def reverse(problem: Problem, state: State, order: int, reach: float, allowance: float) -> bool:
    """Reverse a stretch of runs, keeping the order within each run of one kind."""
    first = run_edge(state, order, False, below(state, 2 * LONGEST_RUN))
    last = run_edge(state, walk(state, order, pick_distance(state, reach)), True, below(state, 2 * LONGEST_RUN))
    left, right = state.nodes[first].previous, state.nodes[last].following
    machine = state.nodes[order].machine
    added = (
        drawing_link(problem, state, machine, left, last)[1] + drawing_link(problem, state, machine, first, right)[1]
    )
    if added - state.nodes[first].cost - state.nodes[right].cost > allowance:
        return False
    if state.facts[first].kind == state.facts[last].kind:
        return False
    start = NONE
    while start != first:
        start = last
        while start != first and state.facts[state.nodes[start].previous].kind == state.facts[last].kind:
            start = state.nodes[start].previous
        earlier = state.nodes[start].previous
        join(problem, state, left, start)
        left, last = last, earlier
    join(problem, state, left, right)
    return True
