"""The tables of working hours: `[[shifts]]` and `[[overtime]]` for the machines, `[[crews]]` for the setters."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, field_validator, model_validator

from .section import Section

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DAY_SECONDS = 86_400
DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAY_GROUPS = {"weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun", "daily": "mon-sun", "all": "mon-sun"}
NOT_WEEKLY = re.compile(r"weeks?$|rotat|cycle|every|repeat|date|valid|until|holiday|except")


def _listed_days(given: object) -> object:
    """Days in full or cut short, and ranges such as "Mon-Fri". What is none of these stays, to be refused."""
    items = [given] if isinstance(given, str) else given
    if not isinstance(items, list | tuple):
        return given
    days = [day for item in items for day in (_days_in(item) if isinstance(item, str) else [item])]
    # Entries of a crew add up, so a day that is named twice would double its setters.
    return tuple(day for at, day in enumerate(days) if day not in days[:at])


def _days_in(text: str) -> Iterator[str]:
    for part in map(str.strip, text.split(",")):
        ends = re.split(r"\s*(?:[-–]|\.\.| to )\s*", DAY_GROUPS.get(part.lower(), part.lower()))
        found = [at for end in ends for at, name in enumerate(DAY_NAMES) if len(end) > 1 and name.startswith(end)]
        if len(found) == len(ends) <= 2:
            yield from (DAY_NAMES[(found[0] + step) % 7][:3] for step in range((found[-1] - found[0]) % 7 + 1))
        else:
            yield part


Days = Annotated[tuple[Day, ...], BeforeValidator(_listed_days)]


class _WeeklyHours(Section):
    days: Days = Field(default=get_args(Day), min_length=1)
    """The days on which the shift begins, as `["mon", "Tuesday"]` or `"Mon-Fri"`."""
    start: str = "00:00"
    """When it begins, as "06:00"."""
    end: str = "24:00"
    """When it ends. A time at or before `start` is on the next day."""

    @field_validator("start", "end", mode="before")
    @classmethod
    def _times_of_day(cls, value: object) -> str:
        if not (time_of_day := _time_of_day(value)):
            raise ValueError('write a time of day from "00:00" to "24:00"')
        return time_of_day

    def spans(self) -> list[tuple[int, int]]:
        """Start and end of the shift on each of its days, in seconds after Monday 00:00."""
        return _in_week(self.days, self.start, self.end)


class Shift(_WeeklyHours):
    """A machine follows its own shifts, or else its location's, or else the plant's. With none it never stops."""

    machine: str | None = None
    """The machine that works this shift."""
    location: str | None = None
    """The location that works this shift. With no machine and no location, the whole plant does."""

    @model_validator(mode="before")
    @classmethod
    def _same_every_week(cls, given: object) -> object:
        if key := next(filter(NOT_WEEKLY.search, map(str, given) if isinstance(given, dict) else ()), None):
            raise ValueError(
                f"shifts are the same in every week, so there is no `{key}`. Give the hours that every week has, "
                "add the others with their dates under [[overtime]], and list days off in the table downtime"
            )
        return given

    @model_validator(mode="after")
    def _one_scope(self) -> Self:
        _require_one_scope(self.machine, self.location)
        return self


class Crew(_WeeklyHours):
    """Each changeover takes a setter. Entries with the same location and stage are one crew, and their sizes add up."""

    size: int = Field(ge=1, le=100_000)
    """How many setters work these hours."""
    location: str | None = Field(default=None, coerce_numbers_to_str=True)
    """The location whose machines they change over. By default, all."""
    stage: Literal[1, 2] | None = None
    """1 for drawing, 2 for bunching. By default, both."""


class Overtime(Section):
    """Working time on top of the shifts: once, between two dates, or on `days` of every week. Downtime wins over it."""

    days: Days | None = Field(default=None, min_length=1)
    """For overtime in every week: the days on which it begins."""
    start: datetime | str = "00:00"
    """When it begins, as 2026-11-14T06:00:00, or with `days` as "06:00"."""
    end: datetime | str = "24:00"
    """When it ends, written like `start`. A date means 00:00 on that day."""
    machine: str | None = None
    """The machine that works it."""
    location: str | None = None
    """The location that works it. With no machine and no location, the whole plant does."""

    @field_validator("start", "end", mode="before")
    @classmethod
    def _moment_or_time_of_day(cls, value: object) -> datetime | str:
        try:
            moment = _time_of_day(value) or datetime.fromisoformat(str(value))
        except ValueError:
            raise ValueError('write a time such as 2026-11-14T06:00:00, or with `days` such as "06:00"') from None
        if isinstance(moment, datetime) and moment.tzinfo:
            raise ValueError("write it as the plant's clock shows it, without a time zone")
        return moment.replace(microsecond=0) if isinstance(moment, datetime) else moment

    @model_validator(mode="after")
    def _dated_or_weekly(self) -> Self:
        _require_one_scope(self.machine, self.location)
        dates = [moment for moment in (self.start, self.end) if isinstance(moment, datetime)]
        if len(dates) != (0 if self.days else 2):
            raise ValueError("give `start` and `end` with their dates, or else `days` and times of day")
        if dates and dates[1] <= dates[0]:
            raise ValueError("`end` must be after `start`. A date means 00:00, so a whole day ends on the next")
        return self

    def between(self, first: datetime, last: datetime) -> list[tuple[datetime, datetime]]:
        """Start and end of each stretch of it that touches that period."""
        if isinstance(self.start, datetime) and isinstance(self.end, datetime):
            spans = [(self.start, self.end)]
        else:
            monday = datetime.combine(first.date() - timedelta(first.weekday()), time())
            spans = [
                (monday + timedelta(weeks=week, seconds=start), monday + timedelta(weeks=week, seconds=end))
                for week in range(-1, (last - monday).days // 7 + 1)
                for start, end in _in_week(self.days or (), str(self.start), str(self.end))
            ]
        return [(start, end) for start, end in spans if end > first and start < last]


def _time_of_day(value: object) -> str | None:
    # TOML's own bare times arrive as `datetime.time`.
    match = re.fullmatch(r"((?:[01]?\d|2[0-3]):[0-5]\d|24:00)(?::00)?", str(value))
    return match[1] if match else None


def _require_one_scope(machine: str | None, location: str | None) -> None:
    if machine is not None and location is not None:
        raise ValueError("name a machine or a location, not both")


def _in_week(days: Sequence[Day], start_time: str, end_time: str) -> list[tuple[int, int]]:
    start, end = _seconds(start_time), _seconds(end_time)
    if end <= start:
        end += DAY_SECONDS
    midnights = [get_args(Day).index(day) * DAY_SECONDS for day in days]
    return [(midnight + start, midnight + end) for midnight in midnights]


def _seconds(time_of_day: str) -> int:
    hours, minutes = time_of_day.split(":")
    return int(hours) * 3600 + int(minutes) * 60
