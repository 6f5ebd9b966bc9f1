"""Joins a date and the time of day that stands in a column of its own."""

import re

import polars as pl

from ....schemas.inputs.blanks import is_blank
from ....schemas.names import fold
from ..grids.header import DATE_WORDS
from .clock_cells import as_clocks, bare_numbers, day_fractions, holds_clocks, holds_dates
from .clock_numbers import FORMS, choose_form
from .layout import Layout

CLOCK_WORDS = (
    *("timeofday", "timehhmmss", "timehhmm", "time", "hour", "clock", "hhmmss", "hhmm", "tm"),
    *("uhrzeit", "uzeit", "zeit", "saati", "saat"),
)
VAGUE_WORDS = ("h", "hh", "hr", "hrs", "shift", "schicht", "vardiya")
"""After a date's name, these may or may not head its time of day."""
SAP_CLOCKS = dict(
    re.findall(
        r"(\w+):(\w+)",
        """gltrp:gluzp gstrp:gsuzp gltrs:gluzs gstrs:gsuzs gstri:gsuzi getri:geuzi fsavd:fsavz fsedd:fsedz ssavd:ssavz
        ssedd:ssedz fssbd:fssbz ssabd:ssabz fssld:fsslz isdd:isdz iedd:iedz ntanf:ntanz ntend:ntenz ausvn:auztv
        ausbs:auztb begda:beguz endda:enduz edatu:ezeit lfdat:lfuhr erdat:erzet ersda:erzet datum:uzeit""",
    )
)
"""For each of SAP's date fields, the field of its time."""
DURATION = re.compile(r"run|lead|setup|cycle|duration|process|elapsed|total|changeover|wait|queue|hours|dauer|sure")
STAMP = re.compile(r"creat|chang|updat|modif|export|enter")
COMPACT = re.compile(r"(?:[01]\d|2[0-4])[0-5]\d00")
MIDNIGHT = r"(?i)(?:[ T]0?0:00(?::00(?:\.0+)?)?| 12:00(?::00)? ?AM)$|^(\d{5}|\d{8})(?:[.,]0+|000000)$"
TWELVE_HOURS = r"[ T](?:0?[1-9]|1[0-2]):\d\d(?::\d\d)?$"
HALF_DAY = re.compile(r"(?i)[ap]\.?m\.?")
HAS_CLOCK = r":|^\d{8}[T _]?\d{4,6}$|^\d{5}[.,]\d+$"


def join_clocks(layout: Layout) -> None:
    dates = [name for name in layout.positions if layout.headers.columns[name].kind == "time"]
    free = layout.ignored
    for name in dates:
        if len(layout.parts[name]) == 1:
            layout.parts[name] = _parts(layout, name, free, is_only_date=len(dates) == 1)
    _share_date(layout)
    form = _form_of_numbers(layout, {name: layout.parts[name][1] for name in dates if len(layout.parts[name]) == 2})
    for name in dates:
        if len(layout.parts[name]) == 2:
            _join(layout, name, form)
        _join_half_day(layout, name)
    bare = [name for name in dates if len(layout.parts[name]) == 1]
    for at in layout.ignored if bare or "job" in layout.positions else ():
        _doubt(layout, at, bare)


def _parts(layout: Layout, name: str, free: list[int], *, is_only_date: bool) -> list[int]:
    """The position of the column's date, and that of its time of day if it has one."""
    own = layout.positions[name]
    days = [at for at in free if fold(layout.header[at]) in DATE_WORDS]
    if len(days) == 1 and holds_clocks(layout.values(own), strictly=True):
        return [days[0], own]  # One `date`, with a `start` and an `end` on it.
    for at in sorted(free, key=lambda at: (at != own + 1, at)):
        header = fold(layout.header[at])
        if any(header == SAP_CLOCKS.get(fold(layout.header[other])) for other in free):
            continue
        is_plain = header in CLOCK_WORDS and (at == own + 1 or (is_only_date and not _follows_a_date(layout, at)))
        is_beside = at == own + 1 and (not header or header in SAP_CLOCKS.values())
        if (is_plain or is_beside or header in _clock_names(layout, name)) and holds_clocks(
            layout.values(at), strictly=not header
        ):
            return [own, at]
    return [own]


def _share_date(layout: Layout) -> None:
    """An end that is only a time of day is on the date of its start."""
    start, end = layout.parts.get("start", []), layout.parts.get("end", [])
    if len(start) == 2 and len(end) == 1 and holds_clocks(layout.values(end[0]), strictly=True):
        end.insert(0, start[0])


def _form_of_numbers(layout: Layout, clocks: dict[str, int]) -> str:
    """Of those times of day that are bare numbers. Where it is in doubt, there is a warning."""
    clocks = {name: at for name, at in clocks.items() if not day_fractions(layout.values(at))}
    numbers = {name: bare_numbers(layout.values(at)) for name, at in clocks.items()}
    headers = [fold(layout.header[at]) for at in clocks.values()]
    is_stated = any(header in SAP_CLOCKS.values() or "hhmm" in header for header in headers)
    form, rival = choose_form(list(numbers.values()), "clock" if is_stated else layout.headers.settings.time_of_day)
    if not rival:
        return form
    for name, own in numbers.items():
        ours, theirs = as_clocks(own, form), as_clocks(own, rival)
        if number := next((number for number in own if ours[number] != theirs[number]), None):
            message = (
                f"the column {layout.label(clocks[name])} is read as {FORMS[form]}, so that {number} is "
                f"{ours[number]}, but it may hold {FORMS[rival]}"
            )
            remedy = f'Set inputs.time_of_day to "{form}" or "{rival}".'
            line = layout.first_line(layout.cell(clocks[name]) == number)
            layout.warn("doubtful_time_of_day", name, message, remedy, line)
    return form


def _clock_names(layout: Layout, name: str, words: tuple[str, ...] = CLOCK_WORDS) -> set[str]:
    column = layout.headers.columns[name]
    names = set(map(fold, (name, layout.header[layout.positions[name]], *column.aliases, *column.stems)))
    stems = names | {stem for each in names if (stem := _stem(each, DATE_WORDS))}
    worded = {both for stem in stems for word in words for both in (stem + word, word + stem, f"{word}of{stem}")}
    return worded | {SAP_CLOCKS[each] for each in names if each in SAP_CLOCKS}


def _stem(header: str, words: tuple[str, ...]) -> str:
    return re.sub("|".join(words), "", header)


def _follows_a_date(layout: Layout, at: int) -> bool:
    return at - 1 in layout.ignored and holds_dates(layout.values(at - 1))


def _join(layout: Layout, name: str, form: str) -> None:
    date_at, clock_at = layout.parts[name]
    clock = layout.filled(clock_at).replace(as_clocks(layout.values(clock_at), form))
    written = pl.when(~is_blank(layout.cell(date_at), layout.headers.columns[name])).then(layout.cell(date_at))
    day = written.str.replace(MIDNIGHT, "${1}")
    has_clock = day.str.contains(HAS_CLOCK)
    is_timed = clock.is_not_null() & day.is_not_null() & ~has_clock
    joined = pl.when(is_timed).then(pl.concat_str(day, clock, separator=" "))
    # A date that several columns share says nothing where the time is blank.
    layout.texts[name] = joined if clock_at == layout.positions[name] else joined.otherwise(layout.cell(date_at))

    minutes, own_minutes = (_minutes_of_half_day(text) for text in (clock, day))
    is_set = ~clock.str.contains(r"^(?:0?0|24):00(?::00)?$")
    if line := layout.first_line(is_set & (day.is_null() | (minutes != own_minutes))):
        message = f"the time in column {layout.label(clock_at)} is ignored, since {name} has no date or another time"
        layout.warn("ignored_qualifier", name, message, "Give the date in one column, and its time in the other.", line)


def _join_half_day(layout: Layout, name: str) -> None:
    """From a column of AM and PM to the right."""
    at, text = max(layout.parts[name]) + 1, layout.texts[name]
    if at not in layout.ignored or not all(map(HALF_DAY.fullmatch, layout.values(at) or [""])):
        return
    has_hour = text.str.contains(TWELVE_HOURS)
    if layout.first_line(has_hour):
        layout.parts[name].append(at)
        with_half = pl.concat_str(text, layout.filled(at), separator=" ", ignore_nulls=True)
        layout.texts[name] = pl.when(has_hour).then(with_half).otherwise(text)


def _minutes_of_half_day(text: pl.Expr) -> pl.Expr:
    hour, minute = (text.str.extract(r"([0-9]{1,2}):([0-9]{2})", group).cast(pl.Int64) for group in (1, 2))
    return hour % 12 * 60 + minute


def _doubt(layout: Layout, at: int, bare: list[str]) -> None:
    """Warn of times of day that belong to no ignored date, beside a date that has none."""
    header, values = fold(layout.header[at]), layout.values(at)
    owners = [name for name in bare if header in _clock_names(layout, name, CLOCK_WORDS + VAGUE_WORDS)]
    others = [fold(layout.header[other]) for other in layout.ignored if other != at]
    if any(header == SAP_CLOCKS.get(other) for other in others):
        return
    if not owners:
        is_named = header in CLOCK_WORDS or header in SAP_CLOCKS.values()
        has_own_date = _stem(header, CLOCK_WORDS) in {_stem(other, DATE_WORDS) for other in others}
        is_stamp = STAMP.search(header) and layout.headers.table != "snapshot"
        if has_own_date or is_stamp or _follows_a_date(layout, at) or DURATION.search(header):
            return
        is_compact = layout.name_at(at - 1) in bare and all(map(COMPACT.fullmatch, values))
        is_half_day = all(map(HALF_DAY.fullmatch, values or [""]))
        is_likely = is_named or is_compact or header.endswith(CLOCK_WORDS)
        if not (is_half_day or holds_clocks(values, strictly=not is_likely)):
            return
        owners = [name for name in bare if not _has_clocks(layout, name)]
    if all(re.fullmatch("(?:24)?[0:]+", value) for value in values):
        return
    if owners:
        name = min(owners, key=lambda name: (layout.positions[name] > at, abs(layout.positions[name] - at)))
        setting = layout.setting(name, layout.positions[name], at)
        remedy = f"If it is that of {name}, set {setting}, with times such as 14:30."
        layout.doubt(at, name, f"a time of day for {' or '.join(owners)}", remedy)
    elif "job" in layout.positions and "due" not in layout.positions:
        layout.doubt(at, "due", "a time of day for due", "If it is, write it after the date in job.")


def _has_clocks(layout: Layout, name: str) -> bool:
    days = layout.cell(layout.positions[name]).str.replace(MIDNIGHT, "${1}")
    return layout.first_line(days.str.contains(HAS_CLOCK)) is not None
