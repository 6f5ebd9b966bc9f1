"""Joins a number and its unit, be that in a column of its own, in the header, or in a row beside the header."""

import re

import polars as pl

from ....schemas.inputs.units import AMOUNT, unit_named
from .layout import Layout
from .unit_columns import doubt_unit_column, find_unit_columns, known_units, refuse_counts

BRACKETED = re.compile(r"[(\[].*\w.*[)\]]")
IN_A_TITLE = re.compile(r"(?i)(?:\bin |\bunits?\b\W*|[(\[])(?!to\b)([^\W\d]{2,}|m/s\b)")


def join_units(layout: Layout) -> None:
    measured = {name: own for name in layout.positions if (own := layout.headers.columns[name].unit)}
    if not measured:
        return
    find_unit_columns(layout, measured)
    for name, own in measured.items():
        _join(layout, name, own)
    unsaid = {name: own for name, own in measured.items() if _is_unsaid(layout, name)}
    for at in layout.ignored:
        if not refuse_counts(layout, at, unsaid):
            doubt_unit_column(layout, at, unsaid)


def _stated(layout: Layout, name: str) -> str | None:
    claim = layout.headers.claim(layout.grid.header[layout.positions[name]])
    return layout.grid.units.get(layout.positions[name]) or (claim.unit if claim else None)


def _setting(layout: Layout, name: str) -> str | None:
    return layout.headers.settings.table(layout.headers.table).units.get(name)


def _is_unsaid(layout: Layout, name: str) -> bool:
    return len(layout.parts[name]) == 1 and not _setting(layout, name) and not _stated(layout, name)


def _join(layout: Layout, name: str, own: str) -> None:
    """A cell's own unit holds first, then its row's, then the setting, and then the header's."""
    stated, setting, number = _stated(layout, name), _setting(layout, name), layout.texts[name]
    key = f"inputs.tables.{layout.headers.table}.units.{name}"
    if setting and stated and setting != stated:
        message = f"the header gives {name} in {stated}, but it is read in {setting}, as the settings say"
        layout.warn("conflicting_units", name, message, f"If the header is right, remove {key}.")
    units = [pl.lit(stated)] if stated not in (None, own) and not setting else []
    is_bare = number.str.contains("[0-9]$")
    if len(layout.parts[name]) == 2:
        at = layout.parts[name][1]
        unit = layout.filled(at)
        # The setting says what a word that we do not know stands for.
        units.insert(0, pl.when(unit.is_in(known_units(layout, at, own))).then(unit) if setting else unit)
        is_foreign = own != AMOUNT and any(unit_named(value, own) != own for value in layout.values(at))
        lacks_unit = is_bare & unit.is_null() & number.str.contains("^[^:]*[1-9][^:]*$")
        if is_foreign and not (setting or stated) and (line := layout.first_line(lacks_unit)):
            message = f"{name} has no unit in column {layout.label(at)} here, so it is read in {own}"
            layout.warn("missing_unit", name, message, f"Give each row its unit, or set {key} for the rest.", line)
    if units:
        with_unit = pl.concat_str(number, pl.coalesce(units), separator=" ", ignore_nulls=True)
        layout.texts[name] = pl.when(is_bare).then(with_unit).otherwise(number)
    elif _is_unsaid(layout, name):
        _doubt_titles(layout, name, own, key)


def _doubt_titles(layout: Layout, name: str, own: str, key: str) -> None:
    above = next((row[layout.positions[name] :][:1] for row in layout.grid.titles[-1:]), [])
    if above and BRACKETED.fullmatch(above[0].strip()):
        message = f"{above[0].strip()!r} stands above {name}, but is not a known unit, so {name} is read in {own}"
        layout.warn("ignored_qualifier", name, message, f"If it is another unit, convert the values or set {key}.")
    if unit := unit_named(shown := layout.grid.unseen.shown_units.get(layout.positions[name], ""), own):
        if unit != own:
            message = f"the cells' format shows {shown!r} after {name}, but it is read in {own}"
            layout.warn("ignored_qualifier", name, message, f'If {name} is in {unit}, set {key} = "{unit}".')
        return
    last_rows = (list(filter(None, row[1:])) for row in layout.cells.tail(1).iter_rows())
    footers = [row for row in last_rows if len(row) == 1]
    for title in (" ".join(" ".join(row).split()) for row in (*layout.grid.titles, *footers)):
        for word in IN_A_TITLE.findall(title):
            if (unit := unit_named(word, own)) not in (None, own):
                message = f"the line {title[:80]!r} speaks of {unit}, but {name} is read in {own}"
                layout.warn("ignored_qualifier", name, message, f'If {name} is in {unit}, set {key} = "{unit}".')
                return
