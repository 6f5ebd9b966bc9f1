"""Keeps exact what each order pays for its times, and for differing from the plan in force."""

import numpy as np

from ..compiling import kernel_part
from ..core.measures import DAY
from ..core.problem import Problem, Record
from .prices import end_cost
from .state import FIXED, State, head_of, is_linked, start_after


@kernel_part
def update_time_costs(problem: Problem, state: State) -> None:
    """Bring the cost up to date with every order whose times may have changed."""
    tally = state.tally[0]
    for entry in range(tally.saved_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        if job.stale:
            done = max(job.least_done, state.nodes[job.index].end)
            for lot in range(job.first_lot, job.first_lot + job.lots):
                done = max(done, state.nodes[lot].end)
            cost = end_cost(state.prices, job, done)
            if state.prices.beyond_lateness:
                cost += _start_costs(problem, state, job)
            tally.cost += cost - job.time_cost
            job.done, job.time_cost, job.stale = done, cost, False


@kernel_part
def _start_costs(problem: Problem, state: State, job: Record) -> float:
    """The waiting of an order's lots, and its missed fixed starts."""
    drawing, waited, missed = state.nodes[job.index], 0, 0.0
    if drawing.lock == FIXED and is_linked(drawing):
        missed += _missed(state, drawing, start_after(problem, state.nodes[drawing.previous], drawing.ready))
    for lot in range(job.first_lot, job.first_lot + job.lots):
        node = state.nodes[lot]
        if is_linked(node):
            start = start_after(problem, state.nodes[node.previous], node.ready)
            waited += max(0, start - drawing.end)
            if node.lock == FIXED:
                missed += _missed(state, node, start)
    return job.wait_rate * waited / max(1, job.lots) + state.prices.broken_promise * missed


@kernel_part
def _missed(state: State, node: Record, start: int) -> float:
    """A fixed start that is missed counts once, and once more for each day."""
    delay = start - state.facts[node.index].fixed_start
    return 1 + delay / DAY if delay > 0 else 0.0


@kernel_part
def update_change_costs(problem: Problem, state: State) -> None:
    """Once a move is whole. An order in another combination than in force pays for that in its `choice_cost`."""
    tally = state.tally[0]
    for entry in range(tally.saved_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        order, marks = problem.orders[job.index], np.uint64(0)
        for lot in range(job.first_lot, job.first_lot + job.lots):
            marks += state.facts[head_of(problem, state.nodes[lot].machine)].mark
        is_changed = job.combination == order.combination_in_force and marks != order.bunchers_in_force
        tally.cost += job.change_price * is_changed - job.change_cost
        job.change_cost = job.change_price * is_changed
