"""The moves that edit the drawing plan or lift orders. Each says whether it made an edit worth settling."""

import math

from ..compiled import inlined
from ..problem import NONE, Problem
from ..rules import is_reassigned
from .drawing import (
    best_slot,
    choose,
    expected_total,
    join,
    link_drawing,
    retime_drawings,
    setup_cost,
    unlink_drawing,
)
from .guide import Guide, expected_cost
from .state import State, below, edit_job, head_of, is_linked, late_cost, uniform
from .tuning import Tuning

ANY_MACHINE = -2


@inlined
def affordable(problem: Problem, guide: Guide, order: int, budget: float) -> int:
    """How many of an order's ranked combinations would be within `budget` in an empty plant."""
    first, end = problem.orders[order].first_combination, problem.orders[order].end_combination
    rank = first
    while rank < end and guide.ranking[rank].alone_cost <= budget:
        rank += 1
    return rank - first


@inlined
def alone_cost(problem: Problem, guide: Guide, order: int) -> float:
    return guide.ranking[problem.orders[order].first_combination].alone_cost


@inlined
def reinsert(
    problem: Problem, guide: Guide, tuning: Tuning, state: State, order: int, machine: int, budget: float, noise: float
) -> float:
    """Link an unlinked order in by the best of a few combinations. Gives its expected cost; infinite if over `budget`."""
    first, count = problem.orders[order].first_combination, affordable(problem, guide, order, budget)
    best, best_after, best_cost = NONE, NONE, math.inf
    tries, rank = tuning.combinations_tried if machine == ANY_MACHINE else tuning.variants_tried, NONE
    while tries > 0 and count > 0:
        if machine == ANY_MACHINE:
            rank = int(count * uniform(state) ** tuning.rank_bias)
        else:
            rank += 1
            if rank == count:
                break
            if guide.ranking[first + rank].machine != machine or uniform(state) < tuning.blink:
                continue
        tries -= 1
        if guide.ranking[first + rank].alone_cost < best_cost:
            row = guide.ranking[first + rank].combination
            after, cost = best_slot(problem, guide, state, order, row, min(budget, best_cost), noise)
            if after != NONE:
                best, best_after, best_cost = row, after, cost
    if best != NONE:
        _switch(problem, guide, tuning, state, order, best)
        link_drawing(problem, state, order, best_after)
        retime_drawings(problem, state)
    return best_cost


@inlined
def _switch(problem: Problem, guide: Guide, tuning: Tuning, state: State, order: int, row: int) -> None:
    """Change a lifted order's combination. If its lots suit the new one too, they often stay where they are."""
    job = state.jobs[order]
    old, new = problem.combinations[job.combination], problem.combinations[row]
    same_lots = old.lots == new.lots and old.fit == new.fit and old.location == new.location
    same_price = is_reassigned(problem.orders[order], old) == is_reassigned(problem.orders[order], new)
    if same_lots and same_price and uniform(state) < tuning.keep_lots:
        job.combination, job.lifted = row, False
    else:
        choose(problem, guide, state, order, row)


@inlined
def lift(problem: Problem, state: State, order: int) -> None:
    edit_job(state, order).lifted = True
    unlink_drawing(problem, state, order)


@inlined
def pick_nearby(problem: Problem, state: State, machine: int, order: int) -> int:
    """An order on `machine` that is drawn at about the same time or in about the same diameter, or NONE."""
    node, wanted = state.nodes[state.nodes[head_of(problem, machine)].following], state.nodes[order]
    diameter_weight = uniform(state) * 3e6
    nearest, nearest_distance = NONE, math.inf
    while node.order != NONE:
        step_mm = abs(state.diameters_mm[node.order] - state.diameters_mm[order])
        distance = (abs(node.end - wanted.end) + wanted.seconds + diameter_weight * step_mm) * (0.2 + uniform(state))
        if distance < nearest_distance and node.order != order:
            nearest, nearest_distance = node.order, distance
        node = state.nodes[node.following]
    return nearest


@inlined
def other_machine(problem: Problem, guide: Guide, state: State, order: int, allowance: float) -> int:
    """A drawing machine on which an order might cost at most `allowance` more than it does now."""
    job = state.jobs[order]
    count = affordable(problem, guide, order, job.own_cost + late_cost(job) + allowance)
    return guide.ranking[problem.orders[order].first_combination + below(state, count)].machine


@inlined
def run_end(state: State, first: int, longest: int) -> int:
    """The last of up to `longest` drawings of one diameter, from `first` on."""
    last = state.nodes[first]
    for _ in range(longest - 1):
        following = state.nodes[last.following]
        if following.order == NONE or state.diameters_mm[following.index] != state.diameters_mm[first]:
            break
        last = following
    return last.index


@inlined
def run_start(state: State, last: int, longest: int) -> int:
    first = state.nodes[last]
    for _ in range(longest - 1):
        previous = state.nodes[first.previous]
        if previous.order == NONE or state.diameters_mm[previous.index] != state.diameters_mm[last]:
            break
        first = previous
    return first.index


@inlined
def ruin(problem: Problem, guide: Guide, tuning: Tuning, state: State, order: int, kind: int, targets) -> int:
    """Lift some related orders, and note in `targets` each order and the machine that it should go to."""
    machine = state.nodes[order].machine
    allowance = state.tally[0].limit - state.tally[0].cost + tuning.allowance
    targets[0, 0], targets[0, 1], count = order, ANY_MACHINE, 1
    if kind == 1 or kind == 2:
        other = other_machine(problem, guide, state, order, allowance)
        partner = pick_nearby(problem, state, other, order)
        if partner == NONE:
            return 0
        targets[0, 1] = other
        targets[1, 0], targets[1, 1], count = partner, machine if kind == 1 else ANY_MACHINE, 2
    elif kind == 3:
        first = run_start(state, order, 3)
        last = run_end(state, order, 3)
        if uniform(state) < tuning.string:
            last = state.nodes[last].following
            if state.nodes[last].order == NONE:
                return 0
        if first == last:
            return 0
        other = other_machine(problem, guide, state, order, allowance) if uniform(state) < tuning.together else ANY_MACHINE
        count = 0
        while True:
            targets[count, 0], targets[count, 1] = first, other
            count += 1
            if first == last:
                break
            first = state.nodes[first].following
    for target in range(count):
        lift(problem, state, targets[target, 0])
    retime_drawings(problem, state)
    return count


@inlined
def recreate(problem: Problem, guide: Guide, tuning: Tuning, state: State, targets, count: int, hope: float, noise: float) -> bool:
    budget = state.tally[0].limit + hope - expected_total(guide, state)
    for target in range(count):
        budget -= alone_cost(problem, guide, targets[target, 0])
    for target in range(count):
        order = targets[target, 0]
        budget += alone_cost(problem, guide, order)
        budget -= reinsert(problem, guide, tuning, state, order, targets[target, 1], budget, noise)
        if budget < 0:
            return False
    if count == 1:
        order = targets[0, 0]
        before = state.saved_nodes[0]
        if before.previous == state.nodes[order].previous and state.saved_jobs[0].combination == state.jobs[order].combination:
            return False
    return count > 0


@inlined
def walk(state: State, start: int, steps: int) -> int:
    """The node that many steps on (or back), stopping at the machine's head."""
    node = state.nodes[start]
    for _ in range(abs(steps)):
        node = state.nodes[node.following if steps > 0 else node.previous]
        if node.order == NONE:
            break
    return node.index


@inlined
def distance(state: State, reach: float) -> int:
    """From 1 to `reach`, each order of magnitude as likely as the next."""
    return int(math.exp(uniform(state) * math.log(reach + 1)))


@inlined
def shift_run(problem: Problem, state: State, order: int, reach: float, allowance: float) -> bool:
    """Move an order, or its run of one diameter, along its machine to a place where the setup is affordable."""
    first = last = order
    style = uniform(state)
    if style < 0.4:
        first, last = run_start(state, order, 1 + below(state, 12)), run_end(state, order, 1 + below(state, 12))
    elif style < 0.6:
        last = walk(state, order, below(state, 8))
        if state.nodes[last].order == NONE:
            last = state.nodes[last].previous
    before, after = state.nodes[first].previous, state.nodes[last].following
    allowance += state.nodes[first].cost + state.nodes[after].cost - setup_cost(problem, state, before, after)
    forward, steps = uniform(state) < 0.5, distance(state, reach)
    passed, slot = state.nodes[after if forward else before], NONE
    while passed.order != NONE and (steps > 0 or slot == NONE):
        left = passed.index if forward else passed.previous
        right = state.nodes[left].following
        added = setup_cost(problem, state, left, first) + setup_cost(problem, state, last, right)
        if added - state.nodes[right].cost <= allowance:
            slot = left
        passed, steps = state.nodes[passed.following if forward else passed.previous], steps - 1
    if slot == NONE:
        return False
    right = state.nodes[slot].following
    if forward:
        join(problem, state, before, after)
    join(problem, state, slot, first)
    join(problem, state, last, right)
    if not forward:
        join(problem, state, before, after)
    return True


@inlined
def swap_along(problem: Problem, state: State, order: int, reach: float, allowance: float) -> bool:
    """Exchange two orders of one machine."""
    other = walk(state, order, 1 + distance(state, reach))
    if state.nodes[other].order == NONE:
        return False
    left, inner_left = state.nodes[order].previous, state.nodes[order].following
    inner_right, right = state.nodes[other].previous, state.nodes[other].following
    added = setup_cost(problem, state, left, other) + setup_cost(problem, state, other, inner_left)
    added += setup_cost(problem, state, inner_right, order) + setup_cost(problem, state, order, right)
    saved = state.nodes[order].cost + state.nodes[inner_left].cost + state.nodes[other].cost + state.nodes[right].cost
    if added - saved > allowance:
        return False
    join(problem, state, left, other)
    join(problem, state, other, inner_left)
    join(problem, state, inner_right, order)
    join(problem, state, order, right)
    return True


@inlined
def reverse_runs(problem: Problem, state: State, order: int, reach: float, allowance: float) -> bool:
    """Reverse a stretch of runs, keeping the order within each run of one diameter."""
    first = run_start(state, order, 1 + below(state, 30))
    last = walk(state, order, distance(state, reach))
    if state.nodes[last].order == NONE:
        last = state.nodes[last].previous
    last = run_end(state, last, 1 + below(state, 30))
    left, right = state.nodes[first].previous, state.nodes[last].following
    added = setup_cost(problem, state, left, last) + setup_cost(problem, state, first, right)
    if added - state.nodes[first].cost - state.nodes[right].cost > allowance:
        return False
    if state.diameters_mm[first] == state.diameters_mm[last]:
        return False
    while True:
        start = last
        while start != first and state.diameters_mm[state.nodes[start].previous] == state.diameters_mm[last]:
            start = state.nodes[start].previous
        earlier = state.nodes[start].previous
        join(problem, state, left, start)
        if start == first:
            join(problem, state, last, right)
            return True
        left, last = last, earlier


@inlined
def respool(problem: Problem, guide: Guide, tuning: Tuning, state: State, order: int, allowance: float) -> bool:
    """Bunch an order anew, perhaps in other lots or on another spool type. Its drawing stays."""
    job, end = state.jobs[order], state.nodes[order].end
    if job.lots == job.pinned_lots:
        return False
    machine, first = problem.combinations[job.combination].machine, job.combination
    while first > problem.orders[order].first_combination and problem.combinations[first - 1].machine == machine:
        first -= 1
    budget, chosen, seen = job.own_cost + late_cost(job) + allowance, job.combination, 0
    for row in range(first, problem.orders[order].end_combination):
        if problem.combinations[row].machine != machine:
            break
        if expected_cost(guide.prospects[row], job.rate, job.due - end) <= budget:
            seen += 1
            if below(state, seen) == 0:
                chosen = row
    choose(problem, guide, state, order, chosen)
    return True
