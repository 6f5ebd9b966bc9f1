"""Tells what bare numbers mean as times of day: `43200` may be 04:32 or noon, and `11.50` 11:50 or half past eleven.

Plants keep round times, so the form that gives the roundest is taken. Only the clock's own is taken without a word.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

FORMS = {"clock": "the clock's digits", "seconds": "seconds since midnight", "hours": "decimal hours"}
DAY = 86_400
ROUND_SECONDS = (60, 300, 900)
Column = Sequence[str]


class Choice(NamedTuple):
    form: str
    rival: str | None = None
    """Another form that may have been meant."""


def choose_form(columns: Sequence[Column], setting: str | None) -> Choice:
    """For all the times of day in one file."""
    numbers = [number for column in columns for number in column]
    times = {form: [time for column in columns for time in seconds_under(form, column).values()] for form in FORMS}
    possible = [form for form in FORMS if None not in times[form]]
    if setting in possible or setting == "clock":
        return Choice(setting)
    has_fractions = not all(map(_whole, numbers))
    other = "hours" if has_fractions else "seconds"
    is_short = not has_fractions and all(int(_whole(number) or 0) <= 2400 for number in numbers)
    if other not in possible or is_short:
        return Choice("clock")
    as_clock, as_other = (sum(map(_roundness, times[form])) / len(numbers) for form in ("clock", other))
    if as_other > as_clock:
        return Choice(other, None if "clock" not in possible and as_other >= 2 else "clock")
    # 11.3 is 11.30 only if a spreadsheet has dropped its zero.
    is_sure = as_clock > as_other and not any(re.search(r"\.[1-9]$", number) for number in numbers)
    return Choice("clock", None if is_sure or times["clock"] == times[other] else other)


def seconds_under(form: str, numbers: Column) -> dict[str, int | None]:
    """Since midnight. None for a number that is no time of day in that form."""
    # A spreadsheet drops the leading zeros of 060000 and of 0600.
    width = max((len(digits) + len(digits) % 2 for digits in filter(None, map(_whole, numbers))), default=0)
    seconds = (_on_the_clock(number, width) if form == "clock" else _counted(number, form) for number in numbers)
    return {number: None if time is None or time > DAY else time for number, time in zip(numbers, seconds, strict=True)}


def _whole(number: str) -> str | None:
    digits = re.sub(r"[.,]0$", "", number)
    return digits if digits.isdigit() else None


def _on_the_clock(number: str, width: int) -> int | None:
    if digits := _whole(number):
        digits = digits.zfill(width)
    elif parts := re.fullmatch(r"(\d\d?)\.(\d\d?|\d\d\.\d\d)", number):
        digits = parts[1].zfill(2) + parts[2].replace(".", "")
    else:
        return None
    hours, minutes, seconds = (int(digits.ljust(6, "0")[at : at + 2]) for at in (0, 2, 4))
    return 3600 * hours + 60 * minutes + seconds if max(minutes, seconds) < 60 else None


def _counted(number: str, form: str) -> int | None:
    if form == "seconds":
        return int(digits) if re.fullmatch(r"0|[1-9]\d*", digits := _whole(number) or "") else None
    return round(float(number.replace(",", ".")) * 3600) if number.count(".") < 2 else None


def _roundness(seconds: int | None) -> int:
    return -1 if seconds is None else sum(seconds % grain == 0 for grain in ROUND_SECONDS)
