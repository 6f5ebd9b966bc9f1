"""Reads a number with or without its unit, and a duration such as `4:30`, into the column's own unit."""

import re
from datetime import date
from fractions import Fraction

import polars as pl

from ....schemas.inputs.limits import MOST_SHARE
from ....schemas.inputs.units import UNITS, unit_named
from .numbers import MARKS, read_numbers

WITH_UNIT = r"""^(.*[0-9]\.?)\s*([(\[]?[\p{L}"″][^0-9]*)$"""
CLOCK = re.compile(
    r"(?:(?P<date>(?:1899|190[04])-\d\d-\d\d)(?:[ T]|$)|(?P<days>\d+)(?: days?,? |\.(?=\d+:\d+:)))?"
    r"(?:(?P<hours>\d{1,6}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?)?",
    re.ASCII,
)
"""`4:30`, `30:00:00`, `1 day, 6:00:00`, `1.06:00:00`, or the date that a spreadsheet makes of a day or more."""
_AMOUNT = r"(\d{1,9}(?:[.,]\d{1,9})?)"
WORDED = re.compile(
    rf"P?(?:{_AMOUNT} ?(?:d|days?|gün))?[ ,T]*(?:{_AMOUNT} ?(?:h|hrs?|hours?|saat|sa|std))?[ ,]*"
    rf"(?:{_AMOUNT} ?(?:m|mins?|minutes?|dk|dakika)|(?<=h)([0-5]\d))?[ ,]*(?:{_AMOUNT} ?(?:s|secs?|seconds?|sn))?",
    re.IGNORECASE,
)
"""`4 h 30 min`, `4h30`, `PT4H30M`."""


def read_quantities(texts: pl.Series, own: str, given: str | None) -> pl.DataFrame:
    """As `read_numbers`. A text without a unit is in the `given` one, or else in the column's own."""
    unsaid = given or next(iter(UNITS[own]))
    if not texts.str.contains("[^0-9.,E]").any():
        return _converted(read_numbers(texts), UNITS[own][unsaid])
    numbers, units = texts.str.extract(WITH_UNIT).fill_null(texts), units_of(texts, own, unsaid)
    frame = read_numbers(numbers).with_columns(unit=units, whole=texts).with_row_index()
    frame = pl.concat(
        _converted(rows, UNITS[own][unit] if unit else None) for (unit,), rows in frame.group_by("unit")
    ).sort("index")
    if own == "hours":
        unread = frame.filter(pl.col(".").is_null()).select("whole", "text", "unit")
        hours = {whole: _duration(whole, number, unit) for whole, number, unit in unread.iter_rows()}
        durations = pl.Series([hours.get(whole) for whole in texts], dtype=pl.Float64)
        frame = frame.with_columns(pl.col(mark).fill_null(durations) for mark in MARKS)
    return frame.select("text", *MARKS, "shows")


def units_of(texts: pl.Series, own: str, unsaid: str | None = None) -> pl.Series:
    """The unit that each text names, or `unsaid` for a bare number. Null for a word that is none of `own`'s units."""
    words = texts.str.extract(WITH_UNIT, 2)
    named = {word: unit_named(word, own) for word in words.drop_nulls().unique()}
    return pl.Series([unsaid if word is None else named[word] for word in words], dtype=pl.String)


def read_shares(texts: pl.Series) -> pl.DataFrame:
    """As `read_numbers`, for `0.75`, `75%` and `75`."""
    has_sign = pl.lit(texts.str.contains("%", literal=True))
    return read_numbers(texts.str.strip_chars("% ")).with_columns(
        pl.col(mark) / pl.when(has_sign | (pl.col(mark) > MOST_SHARE)).then(100).otherwise(1) for mark in MARKS
    )


def _converted(readings: pl.DataFrame, factor: Fraction | None) -> pl.DataFrame:
    if factor is None:
        return readings.with_columns(pl.when(False).then(pl.col(*MARKS, "shows")))
    if factor == 1:
        return readings
    return readings.with_columns((pl.col(MARKS) * factor.numerator / factor.denominator).round_sig_figs(15))


def _duration(whole: str, number: str, unit: str | None) -> float | None:
    if clock := CLOCK.fullmatch(number):
        if unit is None or (unit in ("minutes", "seconds") and not clock["seconds"]):
            return None  # In a column of minutes, 4:30 may be four and a half of them.
        days = _days_since_epoch(clock["date"]) if clock["date"] else clock["days"]
        return None if clock["date"] and days is None else _hours(days, *clock.group("hours", "minutes", "seconds"))
    if (worded := WORDED.fullmatch(whole)) and any(worded.groups()):
        days, hours, minutes, bare_minutes, seconds = worded.groups()
        return _hours(days, hours, minutes or bare_minutes, seconds) if days or hours or whole[0] == "P" else None
    return None


def _days_since_epoch(written: str) -> int | None:
    try:
        day = date.fromisoformat(written)
    except ValueError:
        return None
    if day.year == 1904:
        return (day - date(1904, 1, 1)).days
    # Excel takes 1900 for a leap year.
    return max(0, (day - date(1899, 12, 31)).days + (day >= date(1900, 3, 1)))


def _hours(*amounts: str | int | None) -> float:
    days, hours, minutes, seconds = (float(str(amount or 0).replace(",", ".")) for amount in amounts)
    return (86_400 * days + 3600 * hours + 60 * minutes + seconds) / 3600
