"""The `[[shifts]]` tables: weekly working hours, outside which a machine is down."""

import re
from typing import Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from .section import Section

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DAY_SECONDS = 86_400


class Shift(Section):
    """A machine follows its own shifts, or else its location's, or else the plant's. With none it never stops."""

    days: tuple[Day, ...] = Field(default=get_args(Day), min_length=1)
    """The days on which the shift begins."""
    start: str = "00:00"
    """When it begins, as "06:00"."""
    end: str = "24:00"
    """When it ends. A time at or before `start` is on the next day."""
    machine: str | None = None
    """The machine that works this shift."""
    location: str | None = None
    """The location that works this shift. With no machine and no location, the whole plant does."""

    @field_validator("start", "end", mode="before")
    @classmethod
    def _time_of_day(cls, value: object) -> str:
        # TOML's own bare times arrive as `datetime.time`.
        match = re.fullmatch(r"((?:[01]?\d|2[0-3]):[0-5]\d|24:00)(?::00)?", str(value))
        if not match:
            raise ValueError('write a time of day from "00:00" to "24:00"')
        return match[1]

    @model_validator(mode="after")
    def _one_scope(self) -> Self:
        if self.machine is not None and self.location is not None:
            raise ValueError("name a machine or a location, not both")
        return self

    def spans(self) -> list[tuple[int, int]]:
        """Start and end of the shift on each of its days, in seconds after Monday 00:00."""
        start, end = _seconds(self.start), _seconds(self.end)
        if end <= start:
            end += DAY_SECONDS
        midnights = [get_args(Day).index(day) * DAY_SECONDS for day in self.days]
        return [(midnight + start, midnight + end) for midnight in midnights]


class Overtime(Section):
    pass


def _seconds(time_of_day: str) -> int:
    hours, minutes = time_of_day.split(":")
    return int(hours) * 3600 + int(minutes) * 60
