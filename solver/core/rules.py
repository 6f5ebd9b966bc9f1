"""The plant's rules of time and cost, one small function each, shared by every solver."""

import math

import numpy as np

from ..compiling import kernel_part
from .problem import NONE, Problem, Record, Records

# Hours in decimals are rarely whole seconds in binary.
ROUNDING_SECONDS = 1e-6


@kernel_part
def lot_seconds(order_seconds: float, lots: int, buncher: Record) -> int:
    """A lot's share of the order's bunching time, after the changeover that precedes every lot."""
    return max(1, math.ceil(order_seconds / lots - ROUNDING_SECONDS)) + whole_seconds(buncher.changeover_seconds)


@kernel_part
def setup_mm(previous_mm: float, diameter_mm: float) -> float:
    """The step between two diameters. There is none from an unknown one, which is 0."""
    return abs(diameter_mm - previous_mm) if previous_mm > 0 else 0.0


@kernel_part
def changeover_seconds(machine: Record, step_mm: float) -> int:
    """The time that a drawing machine takes to change diameter."""
    if step_mm == 0:
        return 0
    return whole_seconds(machine.changeover_seconds + machine.changeover_seconds_per_mm * step_mm)


@kernel_part
def subject_of(problem: Problem, machine: int) -> int:
    """What stands for the work that a machine is set up for before the plan, where an order's row otherwise would."""
    return len(problem.orders) + machine


@kernel_part
def ruled_changeover(problem: Problem, machine: Record, earlier: int, later: int) -> tuple[float, float]:
    """The seconds and the cost that the plant's own rules add between two subjects on a machine."""
    tables, values, rules = problem.changeovers.tables, problem.changeovers.values, problem.changeovers.rules
    seconds = cost = 0.0
    for index in range(machine.first_table, machine.end_table):
        table = tables[index]
        old, new = values[table.attribute, earlier], values[table.attribute, later]
        if old.identity != new.identity:
            rule = rules[table.first_rule + old.row * table.size + new.row]
            seconds, cost = seconds + rule.seconds, cost + rule.cost
    return seconds, cost


@kernel_part
def whole_seconds(seconds: float) -> int:
    return int(seconds + 0.5)


def machine_mark(machines: Records) -> Records:
    """A scattered number for each machine, so that equal sums of them mean the same machines (SplitMix64's mixer)."""
    marks = (np.asarray(machines).astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    marks = (marks ^ marks >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    return marks ^ marks >> np.uint64(27)


@kernel_part
def carrying_seconds(problem: Problem, combination: Record, machine: int) -> int:
    return problem.transport_seconds * is_moved(combination, problem.machines[machine])


@kernel_part
def is_moved(combination: Record, buncher: Record) -> bool:
    return combination.location != NONE and combination.location != buncher.location


@kernel_part
def is_reassigned(order: Record, combination: Record) -> bool:
    return order.machine_in_force != NONE and combination.machine != order.machine_in_force


@kernel_part
def lot_cost(problem: Problem, combination: Record, machine: int) -> float:
    """What one lot costs on a buncher, whatever its time and the lot before it; infinite if it does not fit there."""
    mismatch = problem.roller_mismatch[combination.fit, machine]
    if mismatch == NONE:
        return math.inf
    buncher, weights = problem.machines[machine], problem.weights
    cost = weights.roller_mismatch * mismatch + weights.moves * is_moved(combination, buncher)
    if weights.changeover_hours:
        cost += weights.changeover_hours * buncher.changeover_seconds / 3600
    return cost


@kernel_part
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


@kernel_part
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


@kernel_part
def first_up(stops: Records, machine: Record, time: int) -> int:
    """The first moment from `time` on at which the machine is up."""
    stop = next_stop(stops, machine, time)
    return stops[stop].end if stop < machine.end_stop and stops[stop].start <= time else time


@kernel_part
def finish_from(stops: Records, stop: int, end_stop: int, start: int, seconds: int) -> tuple[int, int]:
    """When work that may begin at `start` is done, pausing over the stops from `stop` on; and the next stop then."""
    while stop < end_stop and start + seconds > stops[stop].start:
        if stops[stop].end > start:
            seconds -= max(0, stops[stop].start - start)
            start = stops[stop].end
        stop += 1
    return start + seconds, stop


@kernel_part
def finish(stops: Records, machine: Record, start: int, seconds: int) -> int:
    """When work that may begin at `start` is done, pausing over stops."""
    return finish_from(stops, next_stop(stops, machine, start), machine.end_stop, start, seconds)[0]


@kernel_part
def rewind_from(stops: Records, stop: int, first_stop: int, end: int, seconds: int) -> int:
    """The latest moment from which `seconds` of work are done by `end`, pausing over the stops before `stop`."""
    while stop > first_stop and end - seconds < stops[stop - 1].end:
        stop -= 1
        if stops[stop].start < end:
            seconds -= max(0, end - stops[stop].end)
            end = stops[stop].start
    return end - seconds


@kernel_part
def rewind(stops: Records, machine: Record, end: int, seconds: int) -> int:
    """The latest moment from which `seconds` of work are done by `end`."""
    stop = min(next_stop(stops, machine, end) + 1, machine.end_stop)
    return rewind_from(stops, stop, machine.first_stop, end, seconds)


@kernel_part
def drawing_line(problem: Problem, combination: Record) -> int:
    """The machine that draws an order, in the plan or right now; or NONE."""
    return combination.machine if combination.machine != NONE else problem.orders[combination.order].running_on


@kernel_part
def still_to_draw(problem: Problem, combination: Record, lot: int) -> int:
    """How much of the drawing run may be left when a lot (counted from 1) starts."""
    if not problem.overlap:
        return 0
    run = combination.draw_seconds + problem.orders[combination.order].running_seconds
    return run * (combination.lots - lot) // combination.lots


@kernel_part
def lot_ready_from(problem: Problem, combination: Record, drawn: int, stop: int, lot: int) -> int:
    """When a lot's wire is ready to be carried, if drawing ends at `drawn` and its machine's next stop is `stop`."""
    seconds = still_to_draw(problem, combination, lot)
    if seconds == 0:
        return drawn
    first_stop = problem.machines[drawing_line(problem, combination)].first_stop
    # One second more and back again, so that a lot finished just before a stop does not wait for the stop's end.
    return max(0, rewind_from(problem.stops, stop, first_stop, drawn, seconds + 1) + 1)


@kernel_part
def lot_ready(problem: Problem, combination: Record, drawn: int, lot: int) -> int:
    """When a lot's wire is ready to be carried, if the order's drawing ends at `drawn`."""
    stop = next_stop(problem.stops, problem.machines[drawing_line(problem, combination)], drawn)
    return lot_ready_from(problem, combination, drawn, stop, lot)


@kernel_part
def lot_arrival(problem: Problem, combination: Record, drawn: int, lot: int, machine: int) -> int:
    """When a lot may start on a buncher. For stock, `drawn` is its order's."""
    arrival = lot_ready(problem, combination, drawn, lot) + carrying_seconds(problem, combination, machine)
    return max(problem.orders[combination.order].release, arrival)
