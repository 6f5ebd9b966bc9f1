"""When the machines are up, before `as_of` as well as after it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta

import polars as pl

from ....schemas.inputs.machine_time import NO_END

Stop = tuple[datetime, datetime]


class Uptime:
    def __init__(self, stops: pl.DataFrame) -> None:
        """A machine's stops must not overlap."""
        self._stops: dict[str, list[Stop]] = {}
        for machine_id, start, end in stops.sort("start").select("machine_id", "start", "end").iter_rows():
            self._stops.setdefault(machine_id, []).append((start, end))

    def seconds(self, machine_id: str, start: datetime, end: datetime) -> float:
        up = end - start
        for down, up_again in self._stops_from(machine_id, start):
            if down >= end:
                break
            up -= min(up_again, end) - max(down, start)
        return max(0, up.total_seconds())

    def is_up(self, machine_id: str, moment: datetime) -> bool:
        return self.seconds(machine_id, moment, moment + timedelta(seconds=1)) > 0

    def stops_for_good(self, machine_id: str) -> bool:
        return any(up_again >= NO_END for _, up_again in self._stops.get(machine_id, [])[-1:])

    def span(self, machine_id: str, ready: datetime, seconds: int) -> tuple[datetime, datetime] | None:
        """When work that may begin at `ready` starts and ends. None if the machine stops for good before that."""
        if ready >= NO_END:
            return None
        start, moment, left = ready, ready, timedelta(seconds=seconds)
        for down, up_again in self._stops_from(machine_id, ready):
            if moment + left <= down:
                break
            if up_again >= NO_END:
                return None
            if down <= start:
                start = up_again
            moment, left = up_again, left - max(timedelta(), down - moment)
        return start, moment + left

    def latest_start(self, machine_id: str, end: datetime, seconds: int) -> datetime:
        """For work that is to be done by `end`."""
        stops, left = self._stops.get(machine_id, []), timedelta(seconds=seconds)
        for down, up_again in reversed(stops[: bisect_left(stops, end, key=lambda stop: stop[0])]):
            if end - left >= up_again:
                break
            end, left = down, left - max(timedelta(), end - up_again)
        return end - left

    def _stops_from(self, machine_id: str, moment: datetime) -> Iterator[Stop]:
        stops = self._stops.get(machine_id, [])
        return iter(stops[bisect_right(stops, moment, key=lambda stop: stop[1]) :])
