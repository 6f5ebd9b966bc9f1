"""Finds a setter for the changeovers that paused work needs. They are booked before any of the plan's."""

from collections import defaultdict
from datetime import datetime, timedelta

from ....sql.runner import Tables
from .uptime import Uptime

A_MONDAY, WEEK = datetime(2024, 1, 1), timedelta(weeks=1)
LONGEST_WAIT = timedelta(days=3660)
Span = tuple[datetime, datetime]


class Setters:
    def __init__(self, tables: Tables, uptime: Uptime) -> None:
        self._crews: dict[str, str] = dict(tables["derived.crew_machines"].rows())
        self._shifts = tables["derived.crew_shifts"].rows_by_key("crew")
        self._uptime, self._booked = uptime, defaultdict[str, list[Span]](list)

    def first_slot(self, machine_id: str, ready: datetime, seconds: int) -> Span | None:
        """When a changeover can have a setter. None if it needs none, or if its machine never lets it end."""
        if not seconds or (crew := self._crews.get(machine_id)) is None:
            return None
        moment = ready
        while (span := self._uptime.span(machine_id, moment, seconds)) and moment < ready + LONGEST_WAIT:
            spans = [*self._booked[crew], span]
            if all(sum(a <= start < b for a, b in spans) <= self._shift(crew, start)[0] for start, _ in spans):
                break
            moment = min([self._shift(crew, span[0])[1], *(end for _, end in spans[:-1] if end > span[0])])
        return span

    def book(self, machine_id: str, span: Span) -> None:
        self._booked[self._crews[machine_id]].append(span)

    def _shift(self, crew: str, moment: datetime) -> tuple[int, datetime]:
        """The crew's size then, and when that shift ends."""
        left, size = min(
            ((A_MONDAY + timedelta(seconds=end) - moment) % WEEK or WEEK, size) for _, end, size in self._shifts[crew]
        )
        return size, moment + left
