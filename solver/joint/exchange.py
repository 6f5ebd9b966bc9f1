"""Two drawing machines exchange stretches of about the same length, so that the work behind them hardly moves."""

from ..compiling import kernel_part
from ..core.problem import NONE, Problem
from .drawing import KEEP_LOTS, aim_drawing, link_drawing, switch, unlink_drawing
from .guide import Guide
from .menu import Menu
from .picking import pick_distance, pick_machine, pick_partner
from .state import State, uniform

LONGEST_STRETCHES = 20


@kernel_part
def exchange(problem: Problem, guide: Guide, menu: Menu, state: State, order: int, allowance: float) -> bool:
    machine = pick_machine(problem, guide, state, order, allowance)
    if machine == state.nodes[order].machine:
        return False
    partner = pick_partner(problem, menu, state, order, machine)
    if partner == NONE:
        return False
    last, partners_last = _matching_stretches(state, order, partner)
    outward, homeward = (
        (order, last, state.nodes[partner].previous),
        (partner, partners_last, state.nodes[order].previous),
    )
    for first, final, after in (outward, homeward):  # noqa: SIM110 (numba compiles no generator expression)
        if not _carry(problem, guide, state, first, final, after):
            return False
    return True


@kernel_part
def _matching_stretches(state: State, order: int, partner: int) -> tuple[int, int]:
    """Lengthen the shorter stretch until the two about match. Gives the last drawing of each."""
    last, partners_last = state.nodes[order], state.nodes[partner]
    surplus, tolerance = last.seconds - partners_last.seconds, uniform(state) * 0.3 * last.seconds
    for _ in range(pick_distance(state, LONGEST_STRETCHES) if uniform(state) < 0.8 else 0):
        if surplus > 0 and state.nodes[partners_last.following].order != NONE:
            partners_last = state.nodes[partners_last.following]
            surplus -= partners_last.seconds
        elif state.nodes[last.following].order != NONE:
            last = state.nodes[last.following]
            surplus += last.seconds
        if abs(surplus) <= tolerance:
            break
    return last.index, partners_last.index


@kernel_part
def _carry(problem: Problem, guide: Guide, state: State, first: int, last: int, after: int) -> bool:
    """Move a stretch behind a node of another machine. Fails if one of its orders cannot be drawn there."""
    order = first
    while after != last:
        following = state.nodes[order].following
        combination = _best_combination_on(problem, guide, order, state.nodes[after].machine)
        if combination == NONE:
            return False
        switch(problem, guide, state, order, combination, uniform(state) < KEEP_LOTS)
        if state.prices.may_idle:
            aim_drawing(problem, state, order, state.nodes[order].end)
        unlink_drawing(problem, state, order)
        link_drawing(problem, state, order, after)
        after, order = order, following
    return True


@kernel_part
def _best_combination_on(problem: Problem, guide: Guide, order: int, machine: int) -> int:
    for rank in range(problem.orders[order].first_combination, problem.orders[order].end_combination):
        if guide.ranking[rank].machine == machine:
            return guide.ranking[rank].combination
    return NONE
