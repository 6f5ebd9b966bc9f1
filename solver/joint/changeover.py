"""What it takes and costs to run one node right after another."""

from ..compiling import kernel_part
from ..core.problem import Problem
from ..core.rules import changeover_seconds, ruled_changeover, setup_mm, whole_seconds
from .state import State


@kernel_part
def drawing_link(problem: Problem, state: State, machine: int, first: int, second: int) -> tuple[int, float]:
    """Seconds and cost. With no rules the seconds are left out: they go with the cost, so no estimate needs them."""
    if second >= len(problem.orders):
        return 0, 0.0
    step_mm = setup_mm(state.diameters_mm[first], state.diameters_mm[second])
    if not state.prices.ruled_drawing:
        return 0, problem.weights.setup_mm * step_mm
    seconds, cost = ruled_link(problem, state, machine, first, second)
    if step_mm:
        line = problem.machines[machine]
        hours = (line.changeover_seconds + line.changeover_seconds_per_mm * step_mm) * (1 / 3600)
        seconds += changeover_seconds(line, step_mm)
        cost += problem.weights.setup_mm * step_mm + problem.weights.changeover_hours * hours
    return seconds, cost


@kernel_part
def ruled_link(problem: Problem, state: State, machine: int, first: int, second: int) -> tuple[int, float]:
    """Seconds and cost by the plant's own rules, and the price of leaving the order of work that is in force."""
    earlier, later = state.facts[first].subject, state.facts[second].subject
    seconds, cost = ruled_changeover(problem, problem.machines[machine], earlier, later)
    cost = problem.weights.changeover_cost * cost + problem.weights.changeover_hours * seconds * (1 / 3600)
    if state.prices.prices_changes and state.jobs[later].link_price:
        cost += state.jobs[later].link_price * _is_new_link(state, machine, earlier, later)
    return whole_seconds(seconds), cost


@kernel_part
def _is_new_link(state: State, machine: int, earlier: int, order: int) -> bool:
    job = state.jobs[order]
    for link in range(job.first_link, job.end_link):
        if state.old_links[link].machine == machine and state.old_links[link].after == earlier:
            return False
    return job.first_link < job.end_link
