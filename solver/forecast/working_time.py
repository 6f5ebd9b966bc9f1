"""Time as a machine counts it: without its stops and its hours off shift."""

import numpy as np

from ..compiling import kernel, kernel_part
from ..core.problem import Problem, Record, Records
from ..core.rules import next_stop, rewind


@kernel_part
def up_seconds(stops: Records, machine: Record, start: int, end: int) -> int:
    """From `start` to `end`, or 0 if that is not later."""
    seconds, stop = max(0, end - start), next_stop(stops, machine, start)
    while seconds > 0 and stop < machine.end_stop and stops[stop].start < end:
        seconds -= min(end, stops[stop].end) - max(start, stops[stop].start)
        stop += 1
    return seconds


def working_seconds(problem: Problem, machines: Records, starts: Records, ends: Records) -> Records:
    """For each of the machines, between its two times."""
    seconds = np.array(ends, np.int64)
    _count(problem, np.array(machines, np.int64), np.array(starts, np.int64), seconds)
    return seconds


def before(problem: Problem, machines: Records, times: Records, seconds: Records) -> Records:
    """For each of the machines, the latest moment that leaves it that much working time until its time."""
    moments = np.array(times, np.int64)
    _rewind(problem, np.array(machines, np.int64), np.array(seconds, np.int64), moments)
    return moments


@kernel
def _count(problem: Problem, machines: Records, starts: Records, ends: Records) -> None:
    for row in range(len(machines)):
        ends[row] = up_seconds(problem.stops, problem.machines[machines[row]], starts[row], ends[row])


@kernel
def _rewind(problem: Problem, machines: Records, seconds: Records, times: Records) -> None:
    for row in range(len(machines)):
        times[row] = rewind(problem.stops, problem.machines[machines[row]], times[row], seconds[row])
