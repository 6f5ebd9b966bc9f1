"""Reads a column that holds only times of day. `0.5`, `1200` and `12` are all noon, so the whole column decides."""

import re
from collections.abc import Sequence

from .clock_numbers import seconds_under

CLOCK = re.compile(r"\d{1,2}(?::\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)?| ?[ap]\.?m\.?) ?(?:Z|[+-][\d:]+)?", re.I)
NUMBER = re.compile(r"[0-9]{1,6}(?:[.,][0-9]+)?|\d\d?\.\d\d\.\d\d")
DAY_FRACTION = re.compile(r"0[.,][0-9]+|[01]")
DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}|\d{8}")
DATE_BEFORE = re.compile(rf"^(?:{DATE.pattern})[ T](?=\d\d?:)")
"""Access, SQL Server and spreadsheets store a time of day on some date."""
WORDED = re.compile(r"(?i)(?:0 days |P?T)?(\d\d?)[h:](\d\d)(?:[m:](\d\d))?[ms]?(?: ?(?:uhr|h|hrs))?")
"""`12h00`, `12:00 Uhr`, OData's `PT12H00M00S` and pandas's `0 days 12:00:00`."""
END_OF_DAY = re.compile(r"1900-01-01|1 days?,? 0?0:00:00")


def holds_clocks(values: Sequence[str], *, strictly: bool) -> bool:
    """Whether the cells are times of day. Strictly, all can be nothing else; otherwise some may be."""
    if strictly:
        return bool(values) and all(map(CLOCK.fullmatch, values))
    return any(CLOCK.fullmatch(_plain(value)) or NUMBER.fullmatch(value) for value in values)


def holds_dates(values: Sequence[str]) -> bool:
    return any(map(DATE.match, values[:10]))


def as_clocks(values: Sequence[str], form: str) -> dict[str, str]:
    """Each cell as it is written after a date. One that is no time stays as it is, to be reported with its date."""
    seconds = day_fractions(values) or seconds_under(form, bare_numbers(values))
    clocks = {number: clock_text(second) for number, second in seconds.items() if second is not None}
    return {value: _plain(value) for value in values} | clocks


def day_fractions(values: Sequence[str]) -> dict[str, int]:
    """The seconds of each number, if the column holds a spreadsheet's times."""
    numbers = bare_numbers(values)
    if any(len(number) > 1 for number in numbers) and all(map(DAY_FRACTION.fullmatch, numbers)):
        return {number: round(float(number.replace(",", ".")) * 86_400) for number in numbers}
    return {}


def bare_numbers(values: Sequence[str]) -> list[str]:
    return [value for value in values if NUMBER.fullmatch(value)]


def _plain(value: str) -> str:
    if worded := WORDED.fullmatch(value):
        return ":".join(filter(None, worded.groups()))
    return "24:00" if END_OF_DAY.fullmatch(value) else DATE_BEFORE.sub("", value)


def clock_text(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
