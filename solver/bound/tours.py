"""Charges the drawing machines' setups to the orders.

Each order pays a fee for being drawn. A machine earns the fee less what its own offer costs above the order's best,
but only if it is at the order's diameter in the offer's phase, and it must travel there. Whatever the fees are, their
sum less the machines' greatest profits is a lower bound on what a plan costs above the best offers.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_argument, kernel_part
from ..core.measures import HOUR
from ..core.problem import NONE, Problem, Record, Records, record
from .tour_states import tour_states

VISIT = record(diameter_mm=np.float64, first_call=np.int64, end_call=np.int64)
LINE = record(cost_per_mm=np.float64, diameter_mm=np.float64, first_visit=np.int64, end_visit=np.int64)


@kernel_argument
class Tours(NamedTuple):
    lines: Records
    """The drawing machines."""
    visits: Records
    """The diameters of each line, upwards, its present one included."""
    calls: Records
    """The options at each of those."""
    states: Records
    arrivals: Records
    departures: Records
    made: Records
    """Scratch: the visits that the line in hand has any reason to make."""
    profits: Records
    """Scratch: the best so far, by such visit, before and after its orders are counted, and state."""
    earnings: Records
    """Scratch: by set of phases, those of one visit and of one option."""


def possible_tours(problem: Problem, options: Records, phases: int) -> Tours:
    """`options` has an order and a machine in each row."""
    machines, weights, rows = problem.machines, problem.weights, np.flatnonzero(options["machine"] != NONE)
    drawers = np.unique(options["machine"][rows])
    present = drawers[machines["diameter_mm"][drawers] > 0]
    on = np.concatenate([options["machine"][rows], present])
    at = np.concatenate([problem.orders["diameter_mm"][options["order"][rows]], machines["diameter_mm"][present]])
    diameters, ranks = np.unique(at, return_inverse=True)
    keys, visit_of = np.unique(on.astype(np.int64) * len(diameters) + ranks, return_inverse=True)
    visits, lines = np.zeros(len(keys), VISIT), np.zeros(len(drawers), LINE)
    visits["diameter_mm"] = diameters[keys % max(1, len(diameters))]
    visits["first_call"], visits["end_call"] = _ranges(visit_of[: len(rows)], np.arange(len(keys)))
    lines["first_visit"], lines["end_visit"] = _ranges(keys // max(1, len(diameters)), drawers)
    lines["diameter_mm"], per_mm = machines["diameter_mm"][drawers], machines["changeover_seconds_per_mm"][drawers]
    lines["cost_per_mm"] = weights.setup_mm + weights.changeover_hours * per_mm / HOUR
    states, most = tour_states(phases), (lines["end_visit"] - lines["first_visit"]).max(initial=0)
    calls, profits = rows[np.argsort(visit_of[: len(rows)], kind="stable")], np.zeros((most, 2, len(states.states)))
    return Tours(lines, visits, calls, *states, np.zeros(most, np.int64), profits, np.zeros((2, 2**phases)))


def _ranges(owners: Records, wanted: Records) -> tuple[Records, Records]:
    return np.searchsorted(np.sort(owners), wanted), np.searchsorted(np.sort(owners), wanted, "right")


@kernel
def best_tours(tours: Tours, gains: Records, taken: Records, effort: Records) -> float:
    """The sum of the machines' greatest profits. `gains` is by option and phase, and each that is taken is counted."""
    total = 0.0
    for index in range(len(tours.lines)):
        count = _sweep(tours, tours.lines[index], gains)
        total += tours.profits[count - 1, 1, -1] if count else 0.0
        state = len(tours.states) - 1
        for step in range(count - 1, -1, -1):
            state = _origin(tours, tours.departures, step, 1, state)
            _take(tours, tours.visits[tours.made[step]], tours.states[state].phases, gains, taken)
            state = _origin(tours, tours.arrivals, step, 0, state)
        effort[0] += count * len(tours.arrivals) // 4
    return total


@kernel_part
def _sweep(tours: Tours, line: Record, gains: Records) -> int:
    """Fill `made` and `profits`, and return the number of visits."""
    count, profits, last_mm = 0, tours.profits, 0.0
    for row in range(line.first_visit, line.end_visit):
        visit = tours.visits[row]
        if not _add_up_earnings(tours, visit, gains) and visit.diameter_mm != line.diameter_mm:
            continue
        gap_cost = line.cost_per_mm * (visit.diameter_mm - last_mm)
        for index in range(len(tours.states)):
            state, before = tours.states[index], profits[count - 1, 1, index]
            if count == 0:
                before = 0.0 if index == 0 else -math.inf
            elif line.diameter_mm > 0 and state.has_started != (line.diameter_mm <= last_mm):
                before = -math.inf
            profits[count, 0, index] = before - gap_cost * state.crossings
        _advance(tours, tours.arrivals, count, 0)
        for index in range(len(tours.states)):
            profits[count, 1, index] = profits[count, 0, index] + tours.earnings[0, tours.states[index].phases]
        _advance(tours, tours.departures, count, 1)
        tours.made[count], count, last_mm = row, count + 1, visit.diameter_mm
    return count


@kernel_part
def _add_up_earnings(tours: Tours, visit: Record, gains: Records) -> bool:
    """For each set of phases, what the visit's options earn, each in its best phase. False if that is nothing."""
    earnings = tours.earnings
    for phases in range(earnings.shape[1]):
        earnings[0, phases] = 0.0
    for call in range(visit.first_call, visit.end_call):
        option, most = tours.calls[call], 0.0
        for phase in range(gains.shape[1]):
            most = max(most, gains[option, phase])
        for phase in range(gains.shape[1] if most > 0 else 0):
            for earlier in range(1 << phase):
                earnings[1, earlier + (1 << phase)] = gain = max(earnings[1, earlier], gains[option, phase])
                earnings[0, earlier + (1 << phase)] += gain
    return earnings[0, -1] > 0


@kernel_part
def _advance(tours: Tours, changes: Records, step: int, side: int) -> None:
    profits = tours.profits[step, side]
    for index in range(len(changes)):
        change = changes[index]
        profits[change.after] = max(profits[change.after], profits[change.before])


@kernel_part
def _origin(tours: Tours, changes: Records, step: int, side: int, state: int) -> int:
    """The state whose profit `_advance` has handed on to this one."""
    profits = tours.profits[step, side]
    for index in range(len(changes) - 1, -1, -1):
        if changes[index].after == state and profits[changes[index].before] == profits[state]:
            state = changes[index].before
    return state


@kernel_part
def _take(tours: Tours, visit: Record, phases: int, gains: Records, taken: Records) -> None:
    for call in range(visit.first_call, visit.end_call):
        option, best, most = tours.calls[call], NONE, 0.0
        for phase in range(gains.shape[1]):
            if phases >> phase & 1 and gains[option, phase] > most:
                best, most = phase, gains[option, phase]
        if best != NONE:
            taken[option, best] += 1
