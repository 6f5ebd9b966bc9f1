"""Reads dates and times in any notation, and never guesses day against month."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple

from ....schemas.inputs.machine_time import NO_END
from ....schemas.names import fold

ORDERS = ("dmy", "mdy")
EXCEL_EPOCH = datetime(1899, 12, 30)
MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "januar februar märz april mai juni juli august september oktober november dezember",
)
MONTHS = {"sept": 9, "mrz": 3} | {
    fold(spelling): number
    for names in MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3])
}
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", re.IGNORECASE)
CLOCK = re.compile(
    r"(?:T|,? +(?:at )?|_)(?P<hour>\d{1,2})(?:(?P<mark>[:.])(?P<minute>\d\d)"
    r"(?:(?P=mark)(?P<second>\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
COMPACT = re.compile(r"^(\d{8}|\d\S+(?= ))[T _]?(\d\d)(\d\d)(\d\d)(?=$|[Z+-])|^(\d{8})[T ](\d\d)(\d\d)$", re.ASCII)
YEAR_FIRST = re.compile(r"(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|(\d\d)(\d\d))", re.ASCII)
YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
NAMED_MONTH = (
    re.compile(r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?[-/. ]*(?P<month>[^\W\d]+)[-/., ]*(?P<year>[0-9]{4}|[0-9]{2})"),
    re.compile(r"(?P<month>[^\W\d]+)[-/. ]+(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?[-/, ]+(?P<year>[0-9]{4})"),
    re.compile(r"(?P<year>[0-9]{4})[-/. ]+(?P<month>[^\W\d]+)[-/. ]+(?P<day>[0-9]{1,2})"),
)
SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?|2958465", re.ASCII)


class Written(NamedTuple):
    """A time as its text gives it."""

    day: date
    seconds: float
    """After that day's midnight. 24:00 is 86,400."""
    zone: tzinfo | None

    def instant(self, plant_zone: tzinfo | None, *, end_of_day: bool) -> datetime:
        """On the plant's wall clock, in whole seconds. With `end_of_day`, 00:00 means 24:00."""
        if self.day.year == NO_END.year:
            return NO_END
        moment = datetime.combine(self.day, time(), self.zone) + timedelta(seconds=round(self.seconds))
        if self.zone:
            moment = moment.astimezone(plant_zone).replace(tzinfo=None)
        is_next_day = not self.zone and moment.date() > self.day
        return moment + timedelta(days=end_of_day and moment.time() == time() and not is_next_day)


def read_time(text: str) -> dict[str, Written]:
    """What the text is with the day first ("dmy") and with the month first ("mdy"), as far as it is anything."""
    text = WEEKDAY.sub("", " ".join(text.split()))
    if SERIAL.fullmatch(text):
        days, seconds = divmod(round(float(text.replace(",", ".")) * 86_400), 86_400)
        return dict.fromkeys(ORDERS, Written((EXCEL_EPOCH + timedelta(days)).date(), seconds, None))
    text = COMPACT.sub(_with_colons, re.sub(r"^(\d{8})[.,]0+$", r"\1", text))
    clock = CLOCK.search(text)
    try:
        seconds, zone = (_seconds(clock), _zone(clock["zone"])) if clock else (0, None)
    except ValueError:
        return {}
    days = _days(text[: clock.start()] if clock else text)
    return {order: Written(day, seconds, zone) for order, day in days.items()}


def _with_colons(compact: re.Match[str]) -> str:
    day, *clock = filter(None, compact.groups())
    return f"{day} {':'.join(clock)}"


def _seconds(clock: re.Match[str]) -> float:
    hour, minute, second = (
        int(clock["hour"]),
        int(clock["minute"] or 0),
        float((clock["second"] or "0").replace(",", ".")),
    )
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + 12 * (clock["half"].lower() == "p")
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second >= 60 or seconds > 86_400:
        raise ValueError(seconds)
    return seconds


def _zone(text: str | None) -> tzinfo | None:
    offset = re.search(r"([+-])(\d\d?):?(\d\d)?$", text or "")
    if not offset:
        return UTC if text else None
    span = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
    return timezone(span if offset[1] == "+" else -span)


def _days(text: str) -> dict[str, date]:
    if text.isdigit() and SERIAL.fullmatch(text):
        return dict.fromkeys(ORDERS, (EXCEL_EPOCH + timedelta(int(text))).date())
    if found := YEAR_FIRST.fullmatch(text):
        return _valid(found[1], dict.fromkeys(ORDERS, (found[3] or found[5], found[4] or found[6])))
    if found := YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        if mark == "-" and len(year) == 2:
            return {}  # 26-11-09 may as well start with the year.
        # Nobody writes the month first with points.
        return _valid(year, {"dmy": (second, first), "mdy": (second, first) if mark == "." else (first, second)})
    for pattern in NAMED_MONTH:
        if (found := pattern.fullmatch(text)) and fold(found["month"]) in MONTHS:
            return _valid(found["year"], dict.fromkeys(ORDERS, (str(MONTHS[fold(found["month"])]), found["day"])))
    return {}


def _valid(year: str, months_and_days: dict[str, tuple[str, str]]) -> dict[str, date]:
    full_year, days = int(year) + 2000 * (len(year) == 2), {}
    for order, (month, day) in months_and_days.items():
        with suppress(ValueError):
            if full_year > 1:
                days[order] = date(full_year, int(month), int(day))
    return days
