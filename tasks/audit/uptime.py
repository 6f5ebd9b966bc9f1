"""When a machine is up: inside its weekly shifts or its overtime, and outside its stops."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import cache
from typing import TypeVar
from zoneinfo import ZoneInfo

from ...schemas.ids import id_key
from ...schemas.inputs.machine_time import NO_END
from ...schemas.settings import Settings
from ...schemas.settings.shifts import Overtime, Shift
from ...sql.runner import Tables

Moment = TypeVar("Moment", int, datetime)
Span = tuple[datetime, datetime]

A_MONDAY = datetime(2024, 1, 1)
WEEK_SECONDS = 7 * 86_400
LOOK_BACK = timedelta(days=366)
"""For work that began before `as_of`."""


class Uptime:
    def __init__(self, shifts: Iterable[tuple[int, int]], stops: Iterable[Span], overtime: Iterable[Span] = ()) -> None:
        """Shifts are in seconds after Monday 00:00. With none, the machine works around the clock."""
        # Sunday's night shift runs on into the week's first hours.
        in_week = [
            (max(start - carry, 0), min(end - carry, WEEK_SECONDS))
            for start, end in shifts
            for carry in (0, WEEK_SECONDS)
        ]
        self._shifts = _merged(in_week) or [(0, WEEK_SECONDS)]
        self._seconds_a_week = sum(end - start for start, end in self._shifts)
        self._stops, self._overtime = _merged(stops), _merged(overtime)

    @property
    def out_from(self) -> datetime | None:
        """When the machine goes out of service, if it does."""
        return next((down for down, up in self._stops if up >= NO_END), None)

    def seconds(self, start: datetime, end: datetime) -> float:
        """How long the machine is up between two moments; negative if they are the wrong way round."""
        return self._manned(start, end) - sum(self._manned(*stop) for stop in _parts(self._stops, start, end))

    def finish(self, start: datetime, seconds: float) -> datetime:
        """When work that begins at `start` is done, to the whole second."""
        work, longest = math.ceil(round(seconds, 6)), (datetime.max - start) // timedelta(seconds=1)

        def is_done(elapsed: int) -> bool:
            return self.seconds(start, start + timedelta(seconds=elapsed)) >= work

        too_short, enough = min(work, longest), min(work, longest)
        while enough < longest and not is_done(enough):
            too_short, enough = enough, min(2 * enough, longest)
        return start + timedelta(seconds=bisect_left(range(enough), True, lo=too_short, key=is_done))

    def _manned(self, start: datetime, end: datetime) -> float:
        if self._seconds_a_week == WEEK_SECONDS:
            return (end - start).total_seconds()
        extra = _parts(self._overtime, start, end)
        return self._on_shift(start, end) + sum((b - a).total_seconds() - self._on_shift(a, b) for a, b in extra)

    def _on_shift(self, start: datetime, end: datetime) -> float:
        return self._on_shift_until(end) - self._on_shift_until(start)

    def _on_shift_until(self, moment: datetime) -> float:
        weeks, rest = divmod(moment - A_MONDAY, timedelta(weeks=1))
        second = rest.total_seconds()
        this_week = sum(min(end, second) - start for start, end in self._shifts if start < second)
        return weeks * self._seconds_a_week + this_week


def uptimes(tables: Tables, settings: Settings) -> dict[str, Uptime]:
    """By machine, from the `clean` snapshot and the settings alone."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    period = as_of - LOOK_BACK, as_of + timedelta(settings.calendar_days)
    skipped = _missing_times(settings.timezone, *period) if settings.timezone else []
    stretches = [(extra, extra.between(*period)) for extra in settings.overtime]
    stops = defaultdict(list)
    for machine_id, start, end in tables["clean.downtime"].select("machine_id", "start", "end").rows():
        stops[machine_id].append((start, end))
    found = {}
    for machine_id, location, available in tables["clean.machines"]["machine_id", "location", "available_from"].rows():
        shifts = [shift for shift in settings.shifts if _covers(shift, machine_id, location)]
        followed = [shift for shift in shifts if shift.machine] or [shift for shift in shifts if shift.location]
        found[machine_id] = Uptime(
            (span for shift in followed or shifts for span in shift.spans()),
            stops[machine_id] + skipped + [(as_of, NO_END)] * (available == NO_END),
            (span for extra, spans in stretches if _covers(extra, machine_id, location) for span in spans),
        )
    return found


def _covers(hours: Shift | Overtime, machine_id: str, location: str) -> bool:
    pairs = (hours.machine, machine_id), (hours.location, location)
    return all(named is None or id_key(named.strip()) == id_key(own) for named, own in pairs)


@cache
def _missing_times(timezone: str, first: datetime, last: datetime) -> list[Span]:
    """The times that the wall clock never shows. Of such a time, the later reading is ahead of the earlier."""
    zone, quarter = ZoneInfo(timezone), timedelta(minutes=15)

    def offset(moment: datetime, fold: int = 0) -> timedelta:
        return zone.utcoffset(moment.replace(fold=fold)) or timedelta(0)

    days = (datetime(first.year, first.month, first.day) + timedelta(n) for n in range((last - first).days + 2))
    changing = [day for day in days if offset(day) != offset(day + timedelta(1))]
    moments = (day + quarter * n for day in changing for n in range(96))
    missing = _merged((moment, moment + quarter) for moment in moments if offset(moment, fold=1) > offset(moment))
    return [span for span in missing if span[0] < last]


def _parts(spans: list[Span], start: datetime, end: datetime) -> list[Span]:
    return [(max(a, start), min(b, end)) for a, b in spans if max(a, start) < min(b, end)]


def _merged(spans: Iterable[tuple[Moment, Moment]]) -> list[tuple[Moment, Moment]]:
    merged: list[tuple[Moment, Moment]] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged
