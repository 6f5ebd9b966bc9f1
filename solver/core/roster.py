"""When each crew's setters are taken, and when one is free for another changeover.

A changeover may begin if fewer are under way than the crew has setters then. Once begun it keeps its setter to its end,
through a stop of its machine and past the crew's hours.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import kernel_argument, kernel_part
from .problem import NEVER, NONE, OUT_OF_SERVICE, Problem, Records, record
from .rules import ROUNDING_SECONDS, finish, first_up

WEEK = 7 * 86_400
MARK = record(
    time=np.int64,
    busy=np.int32,  # changeovers under way until the next mark
    starts=np.int32,  # those of them that begin here
    size=np.int64,
)


@kernel_argument
class Roster(NamedTuple):
    marks: Records
    """By crew, the moments at which changeovers begin or end, in order of time, between two that are never reached."""
    counts: Records
    """By crew, how many marks it has."""


def new_roster(problem: Problem, machines: Records) -> Roster:
    """With room to book a changeover on each of those machines twice. It must be cleared before it is used."""
    crews = problem.crews.covers["crew"]
    loads = np.bincount(1 + crews[np.append(machines, problem.crews.booked["machine"])]) if len(crews) else [0]
    count = 1 + crews.max(initial=NONE)
    return Roster(np.empty((count, 2 + 4 * max(loads[1:], default=0)), MARK), np.zeros(count, np.int64))


@kernel_part
def clear(problem: Problem, roster: Roster) -> None:
    """Leave only the changeovers of begun work."""
    for crew in range(len(roster.counts)):
        roster.counts[crew] = 2
        for place in range(2):
            mark = roster.marks[crew, place]
            mark.time, mark.busy, mark.starts = (2 * place - 1) * 2 * NEVER, 0, 0
    for booked in problem.crews.booked:
        _add(problem, roster, booked.machine, booked.start, booked.end, 1)


@kernel_part
def setter_seconds(problem: Problem, machine: int, changeover_seconds: float) -> int:
    """For how much of its machine's working time a changeover takes a setter; 0 if no crew covers the machine."""
    if len(problem.crews.covers) == 0 or problem.crews.covers[machine].crew == NONE:
        return 0
    return math.ceil(changeover_seconds - ROUNDING_SECONDS)


@kernel_part
def first_slot(problem: Problem, roster: Roster, machine: int, seconds: int, start: int) -> int:
    """The first moment from `start` on at which such a changeover can begin, and put off none that is booked."""
    line = problem.machines[machine]
    start = first_up(problem.stops, line, start)
    if seconds == 0:
        return start
    crew = problem.crews.covers[machine].crew
    marks, place = roster.marks[crew], _last_mark(roster, crew, start)
    while start < OUT_OF_SERVICE:
        while marks[place + 1].time <= start:
            place += 1
        size, shift_end = _shift_at(problem, machine, start)
        if marks[place].busy >= size:
            while marks[place].busy >= size and marks[place + 1].time < shift_end:
                place += 1
            start = marks[place].time if marks[place].busy < size else shift_end
        else:
            end, ahead = finish(problem.stops, line, start, seconds), place + 1
            while marks[ahead].time < end and (marks[ahead].starts == 0 or marks[ahead].busy < marks[ahead].size):
                ahead += 1
            if marks[ahead].time >= end:
                break
            start = marks[ahead].time
        start = first_up(problem.stops, line, start)
    return start


@kernel_part
def last_slot(problem: Problem, roster: Roster, machine: int, seconds: int, earliest: int, latest: int) -> int:
    """The last moment between those two at which such a changeover can begin, or `earliest` − 1 if there is none."""
    low, high = earliest - 1, latest
    while low < high:
        middle = (low + high + 1) >> 1
        slot = first_slot(problem, roster, machine, seconds, middle)
        if slot <= latest:
            low = slot
        else:
            high = middle - 1
    return low


@kernel_part
def book(problem: Problem, roster: Roster, machine: int, seconds: int, start: int, count: int) -> None:
    """A `count` of −1 takes a booking back. A changeover that can never end takes nobody."""
    if seconds:
        end = finish(problem.stops, problem.machines[machine], start, seconds)
        if end < OUT_OF_SERVICE:
            _add(problem, roster, machine, start, end, count)


@kernel_part
def _add(problem: Problem, roster: Roster, machine: int, start: int, end: int, count: int) -> None:
    crew = problem.crews.covers[machine].crew
    marks, first = roster.marks[crew], _mark(roster, crew, start)
    marks[first].starts += count
    marks[first].size = _shift_at(problem, machine, start)[0]
    for place in range(first, _mark(roster, crew, end)):
        marks[place].busy += count


@kernel_part
def _mark(roster: Roster, crew: int, time: int) -> int:
    """The place of the mark at that time, which is made if there is none."""
    marks, place = roster.marks[crew], _last_mark(roster, crew, time)
    if marks[place].time == time:
        return place
    for later in range(roster.counts[crew], place, -1):
        marks[later] = marks[later - 1]
    roster.counts[crew] += 1
    marks[place + 1].time, marks[place + 1].starts = time, 0
    return place + 1


@kernel_part
def _last_mark(roster: Roster, crew: int, time: int) -> int:
    low, high = 0, roster.counts[crew] - 2
    while low < high:
        middle = (low + high + 1) >> 1
        if roster.marks[crew, middle].time <= time:
            low = middle
        else:
            high = middle - 1
    return low


@kernel_part
def _shift_at(problem: Problem, machine: int, time: int) -> tuple[int, int]:
    """The size of a machine's crew then, and until when it has that."""
    shifts, row, in_week = problem.crews.shifts, problem.crews.covers[machine].first_shift, time % WEEK
    while shifts[row].end <= in_week:
        row += 1
    return shifts[row].size, time - in_week + shifts[row].end
