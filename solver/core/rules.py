"""The plant's rules of time and cost, one small function each, shared by every solver."""

import math

from .compiled import inlined_kernel
from .problem import NONE, Problem, Record, Records

# Hours in decimals are rarely whole seconds in binary.
ROUNDING_SECONDS = 1e-6


@inlined_kernel
def lot_seconds(order_seconds: float, lots: int, buncher: Record) -> int:
    """A lot's share of the order's bunching time, after the changeover that precedes every lot."""
    return max(1, math.ceil(order_seconds / lots - ROUNDING_SECONDS)) + int(buncher.changeover_seconds + 0.5)


@inlined_kernel
def setup_mm(previous_mm: float, diameter_mm: float) -> float:
    """The step between two diameters. There is none from an unknown one, which is 0."""
    return abs(diameter_mm - previous_mm) if previous_mm > 0 else 0.0


@inlined_kernel
def changeover_seconds(machine: Record, step_mm: float) -> int:
    """The time that a drawing machine takes to change diameter."""
    if step_mm == 0:
        return 0
    return int(machine.changeover_seconds + machine.changeover_seconds_per_mm * step_mm + 0.5)


@inlined_kernel
def is_moved(combination: Record, buncher: Record) -> bool:
    return combination.location != NONE and combination.location != buncher.location


@inlined_kernel
def is_reassigned(order: Record, combination: Record) -> bool:
    return order.machine_in_force != NONE and combination.machine != order.machine_in_force


@inlined_kernel
def lot_cost(problem: Problem, combination: Record, machine: int) -> float:
    """What one lot costs on a buncher, lateness aside; infinite if it does not fit there."""
    mismatch = problem.roller_mismatch[combination.fit, machine]
    if mismatch == NONE:
        return math.inf
    moved = is_moved(combination, problem.machines[machine])
    return problem.weights.roller_mismatch * mismatch + problem.weights.moves * moved


@inlined_kernel
def bunching_seconds(problem: Problem, order: Record, machine: int) -> float:
    """The time to bunch a whole order on a machine, or NONE if it has no routing there."""
    low, high = order.first_routing, order.end_routing
    while low < high:
        middle = (low + high) >> 1
        if problem.routings[middle].machine < machine:
            low = middle + 1
        else:
            high = middle
    if low < order.end_routing and problem.routings[low].machine == machine:
        return problem.routings[low].seconds
    return NONE


@inlined_kernel
def next_stop(stops: Records, machine: Record, time: int) -> int:
    """The machine's first stop that ends after `time`, or its `end_stop`."""
    low, high = machine.first_stop, machine.end_stop
    while low < high:
        middle = (low + high) >> 1
        if stops[middle].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@inlined_kernel
def first_up(stops: Records, machine: Record, time: int) -> int:
    """The first moment from `time` on at which the machine is up."""
    stop = next_stop(stops, machine, time)
    return stops[stop].end if stop < machine.end_stop and stops[stop].start <= time else time


@inlined_kernel
def finish_from(stops: Records, stop: int, end_stop: int, start: int, seconds: int) -> tuple[int, int]:
    """When work that may begin at `start` is done, pausing over the stops from `stop` on; and the next stop then."""
    while stop < end_stop and start + seconds > stops[stop].start:
        if stops[stop].end > start:
            seconds -= max(0, stops[stop].start - start)
            start = stops[stop].end
        stop += 1
    return start + seconds, stop


@inlined_kernel
def finish(stops: Records, machine: Record, start: int, seconds: int) -> int:
    """When work that may begin at `start` is done, pausing over stops."""
    return finish_from(stops, next_stop(stops, machine, start), machine.end_stop, start, seconds)[0]


@inlined_kernel
def rewind_from(stops: Records, stop: int, first_stop: int, end: int, seconds: int) -> int:
    """The latest moment from which `seconds` of work are done by `end`, pausing over the stops before `stop`."""
    while stop > first_stop and end - seconds < stops[stop - 1].end:
        stop -= 1
        if stops[stop].start < end:
            seconds -= max(0, end - stops[stop].end)
            end = stops[stop].start
    return end - seconds


@inlined_kernel
def rewind(stops: Records, machine: Record, end: int, seconds: int) -> int:
    """The latest moment from which `seconds` of work are done by `end`."""
    stop = min(next_stop(stops, machine, end) + 1, machine.end_stop)
    return rewind_from(stops, stop, machine.first_stop, end, seconds)


@inlined_kernel
def still_to_draw(problem: Problem, combination: Record, lot: int) -> int:
    """How much of the drawing run may be left when a lot (counted from 1) starts."""
    return combination.draw_seconds * (combination.lots - lot) // combination.lots if problem.overlap else 0


@inlined_kernel
def lot_ready_from(problem: Problem, combination: Record, drawn: int, stop: int, lot: int) -> int:
    """When a lot may start, if the order's drawing ends at `drawn` and its machine's next stop is `stop`."""
    seconds = still_to_draw(problem, combination, lot)
    if seconds == 0:
        return drawn
    # One second more and back again, so that a lot finished just before a stop does not wait for the stop's end.
    return rewind_from(problem.stops, stop, problem.machines[combination.machine].first_stop, drawn, seconds + 1) + 1


@inlined_kernel
def lot_ready(problem: Problem, combination: Record, drawn: int, lot: int) -> int:
    """When a lot may start, if the order's drawing ends at `drawn`."""
    stop = next_stop(problem.stops, problem.machines[combination.machine], drawn)
    return lot_ready_from(problem, combination, drawn, stop, lot)
