"""Random choices of what a move acts on, drawn towards what is likely to pay."""

import math

from ..compiling import kernel_part
from ..core.problem import NONE, Problem, Record
from ..core.rules import lot_cost
from .drawing import delay_cost
from .guide import Guide, alone_cost, expected_cost
from .menu import USUAL_SEQUENCE, Menu
from .prices import is_pressed
from .state import COST_TOLERANCE, FIXED, FREE, State, below, head_of, uniform, whole_cost


@kernel_part
def pick_order(problem: Problem, guide: Guide, menu: Menu, state: State) -> int:
    """Any order on the menu, but more often one that costs more than it would alone, or else one that is due early."""
    order = menu.orders[below(state, len(menu.orders))]
    if uniform(state) < 0.5:
        other = menu.orders[below(state, len(menu.orders))]
        return other if state.jobs[other].due < state.jobs[order].due else order
    for _ in range(6):
        if whole_cost(state.jobs[order]) > alone_cost(problem, guide, order) + COST_TOLERANCE:
            break
        order = menu.orders[below(state, len(menu.orders))]
    return order


@kernel_part
def pick_distance(state: State, reach: float) -> int:
    """From 1 to `reach`, each order of magnitude as likely as the next."""
    return int((reach + 1) ** uniform(state))


@kernel_part
def affordable(problem: Problem, guide: Guide, order: int, budget: float) -> int:
    """How many of an order's ranked combinations would be within `budget` in an empty plant."""
    first, end = problem.orders[order].first_combination, problem.orders[order].end_combination
    rank = first
    while rank < end and guide.ranking[rank].alone_cost <= budget:
        rank += 1
    return rank - first


@kernel_part
def pick_machine(problem: Problem, guide: Guide, state: State, order: int, allowance: float) -> int:
    """A drawing machine on which an order might cost at most `allowance` more than it does now."""
    count = affordable(problem, guide, order, whole_cost(state.jobs[order]) + allowance)
    return guide.ranking[problem.orders[order].first_combination + below(state, count)].machine


@kernel_part
def pick_spooling(problem: Problem, guide: Guide, state: State, order: int, budget: float) -> int:
    """Any combination on an order's drawing machine that is expected to be within `budget`."""
    job, drawn = state.jobs[order], state.nodes[order].end
    machine, chosen, seen = problem.combinations[job.combination].machine, job.combination, 0
    for row in range(_first_on_machine(problem, job.combination), problem.orders[order].end_combination):
        if problem.combinations[row].machine != machine:
            break
        if expected_cost(state.prices, guide.prospects[row], job, drawn) <= budget:
            seen += 1
            if below(state, seen) == 0:
                chosen = row
    return prefer_fewer_lots(problem, guide, state, chosen, drawn)


@kernel_part
def prefer_fewer_lots(problem: Problem, guide: Guide, state: State, row: int, drawn: int) -> int:
    """Mostly, the fewest lots on the same machine that cost no more. They are less to handle, and to retime."""
    job = state.jobs[problem.combinations[row].order]
    cost = expected_cost(state.prices, guide.prospects[row], job, drawn)
    if uniform(state) < 0.8:
        for fewer in range(_first_on_machine(problem, row), row):
            is_fewer = problem.combinations[fewer].lots < problem.combinations[row].lots
            if is_fewer and expected_cost(state.prices, guide.prospects[fewer], job, drawn) <= cost:
                return fewer
    return row


@kernel_part
def _first_on_machine(problem: Problem, row: int) -> int:
    combination = problem.combinations[row]
    first = problem.orders[combination.order].first_combination
    while row > first and problem.combinations[row - 1].machine == combination.machine:
        row -= 1
    return row


@kernel_part
def pick_partner(problem: Problem, menu: Menu, state: State, order: int, machine: int) -> int:
    """Another order on `machine` that might make room for this one; or NONE."""
    drawing, head, style = state.nodes[order], state.nodes[head_of(problem, machine)], uniform(state)
    if style < 0.45:
        return _cheap_to_delay(state, drawing, head, uniform(state) * min(0.4, USUAL_SEQUENCE / menu.reach))
    if style < 0.65:
        time = head.end + uniform(state) * (state.nodes[head.previous].end - head.end)
    else:
        time = drawing.end - drawing.seconds * (1 + 1.5 * (uniform(state) - uniform(state)))
    return _nearest(state, drawing, head, time)


@kernel_part
def _cheap_to_delay(state: State, drawing: Record, head: Record, sampled_share: float) -> int:
    """Of a sample of the orders that end before a drawing, the one that would lose least for the time that it frees."""
    cheapest, least = NONE, math.inf
    node = state.nodes[head.following]
    while node.order != NONE and node.end < drawing.end:
        if uniform(state) < sampled_share:
            delay = drawing.end - node.end
            loss = delay_cost(state, node, delay) + state.jobs[node.order].rate * drawing.seconds
            loss_per_second = loss / (delay + drawing.seconds) / min(node.seconds, 2 * drawing.seconds)
            if loss_per_second < least:
                cheapest, least = node.order, loss_per_second
        node = state.nodes[node.following]
    return cheapest


@kernel_part
def _nearest(state: State, drawing: Record, head: Record, time: float) -> int:
    """The order that starts nearest to a time and is nearest to a drawing in diameter."""
    seconds_per_mm = uniform(state) * 100 * drawing.seconds
    nearest, least = NONE, math.inf
    node = state.nodes[head.following]
    while node.order != NONE and node.end - node.seconds - time < least:
        step_mm = abs(state.diameters_mm[node.order] - state.diameters_mm[drawing.order])
        distance = abs(node.end - node.seconds - time) + seconds_per_mm * step_mm
        if distance < least and node.order != drawing.order:
            nearest, least = node.order, distance
        node = state.nodes[node.following]
    return nearest


@kernel_part
def walk(state: State, first: int, steps: int) -> int:
    """The drawing that many steps after `first`, or the machine's last."""
    node = state.nodes[first]
    while steps > 0 and state.nodes[node.following].order != NONE:
        node, steps = state.nodes[node.following], steps - 1
    return node.index


@kernel_part
def run_edge(state: State, order: int, forward: bool, steps: int) -> int:
    """The farthest drawing within `steps` of an order that it reaches with no changeover."""
    node = state.nodes[order]
    for _ in range(steps):
        beyond = state.nodes[node.following if forward else node.previous]
        if beyond.order == NONE or state.facts[beyond.index].kind != state.facts[order].kind:
            break
        node = beyond
    return node.index


@kernel_part
def pick_lot(state: State, order: int) -> int:
    """One of an order's lots, often the last if the order is pressed; or NONE."""
    job = state.jobs[order]
    if job.lots == 0:
        return NONE
    first, end = job.first_lot, job.first_lot + job.lots
    lot = first + below(state, end - first)
    if is_pressed(job) and uniform(state) < 0.5:
        for other in range(first, end):
            if state.nodes[other].end > state.nodes[lot].end:
                lot = other
    return lot


@kernel_part
def pick_sibling(state: State, lot: int) -> int:
    """Another lot of the same order, with which a lot could change numbers; or NONE."""
    job = state.jobs[state.nodes[lot].order]
    other = job.first_lot + below(state, job.lots)
    return NONE if other == lot or state.nodes[other].lock == FIXED or state.nodes[lot].lock == FIXED else other


@kernel_part
def pick_buncher(problem: Problem, guide: Guide, state: State, job: Record, budget: float) -> Record:
    """The routing of a buncher on which one of an order's lots costs at most `budget`, more often a cheap one."""
    combination, prospect = problem.combinations[job.combination], guide.prospects[job.combination]
    rank = prospect.end_candidate - prospect.first_candidate
    while True:
        rank = below(state, rank)
        routing = problem.routings[guide.candidates[prospect.first_candidate + rank]]
        if rank == 0 or lot_cost(problem, combination, routing.machine) <= budget:
            return routing


@kernel_part
def pick_rival(problem: Problem, guide: Guide, state: State, lot: int, allowance: float) -> int:
    """A free lot that holds a buncher which `lot` could afford, at a time when `lot` could use it; or NONE."""
    node = state.nodes[lot]
    job = state.jobs[node.order]
    machine = pick_buncher(problem, guide, state, job, node.cost + job.time_cost + allowance).machine
    time = node.ready + uniform(state) * (node.end - node.ready)
    rival = state.nodes[state.nodes[head_of(problem, machine)].following]
    while rival.end < time and state.nodes[rival.following].order != NONE:
        rival = state.nodes[rival.following]
    return NONE if rival.order == NONE or rival.index == lot or rival.lock != FREE else rival.index
