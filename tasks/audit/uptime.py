"""When a machine is up: inside its weekly shifts, and outside its stops."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import TypeVar

Moment = TypeVar("Moment", int, datetime)

A_MONDAY = datetime(2024, 1, 1)
WEEK_SECONDS = 7 * 86_400


class Uptime:
    def __init__(self, shifts: Iterable[tuple[int, int]], stops: Iterable[tuple[datetime, datetime]]) -> None:
        """Shifts are in seconds after Monday 00:00. With none, the machine works around the clock."""
        # Sunday's night shift runs on into the week's first hours.
        in_week = [
            (max(start - carry, 0), min(end - carry, WEEK_SECONDS))
            for start, end in shifts
            for carry in (0, WEEK_SECONDS)
        ]
        self._shifts = _merged(in_week) or [(0, WEEK_SECONDS)]
        self._seconds_a_week = sum(end - start for start, end in self._shifts)
        self._stops = _merged(stops)

    def seconds(self, start: datetime, end: datetime) -> float:
        """How long the machine is up between two moments; negative if they are the wrong way round."""
        stopped = [(max(down, start), min(up, end)) for down, up in self._stops if down < end and up > start]
        return self._on_shift(start, end) - sum(self._on_shift(down, up) for down, up in stopped if down < up)

    def finish(self, start: datetime, seconds: float) -> datetime:
        """When work that begins at `start` is done, to the whole second."""
        work, longest = math.ceil(round(seconds, 6)), (datetime.max - start) // timedelta(seconds=1)

        def is_done(elapsed: int) -> bool:
            return self.seconds(start, start + timedelta(seconds=elapsed)) >= work

        too_short, enough = min(work, longest), min(work, longest)
        while enough < longest and not is_done(enough):
            too_short, enough = enough, min(2 * enough, longest)
        return start + timedelta(seconds=bisect_left(range(enough), True, lo=too_short, key=is_done))

    def _on_shift(self, start: datetime, end: datetime) -> float:
        return self._on_shift_until(end) - self._on_shift_until(start)

    def _on_shift_until(self, moment: datetime) -> float:
        weeks, rest = divmod(moment - A_MONDAY, timedelta(weeks=1))
        second = rest.total_seconds()
        this_week = sum(min(end, second) - start for start, end in self._shifts if start < second)
        return weeks * self._seconds_a_week + this_week


def _merged(spans: Iterable[tuple[Moment, Moment]]) -> list[tuple[Moment, Moment]]:
    merged: list[tuple[Moment, Moment]] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged
