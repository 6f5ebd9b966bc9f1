"""Joins a number and its unit, be that in a column of its own, in the header, or in a row beside the header."""

import re

import polars as pl

from ....schemas.inputs.units import UNITS, unit_named
from ....schemas.names import fold
from .layout import Layout

UNIT_WORDS = ("unitofmeasure", "unitof", "units", "unit", "uom", "einheit", "olcubirimi", "birimi", "birim")
SAP_UNITS = re.compile(r"vge0\d|ile0\d|meins|meinh|gmein|amein|gewei|meabm|zeieh|arbeh|daune|beaze|b?un|wun|me")
UNIT_WORD = re.compile("|".join(UNIT_WORDS))
QUANTITY = re.compile(r"qty|quantity|menge|miktar|gamng|mgvrg|lmnga|ntgew|brgew|total|length")
DIMENSIONS = {"hours": "time zeit sure", "kg": "weight gewicht agirlik", "mm": "dia", "metres_per_minute": "rate"}
"""What a header such as `time unit` may call the columns of each unit."""
COUNTS = {"pc", "pcs", "pce", "st", "stk", "ea", "each", "adet", "ad", "m", "km", "spool", "spools"}
IN_A_TITLE = re.compile(r"(?i)(?:\bin |\bunits?\b\W*|[(\[])(?!to\b)([^\W\d]{2,}|m/s\b)")
Measured = dict[str, str]
"""The own unit of each measured column that the file has."""


def join_units(layout: Layout) -> None:
    measured = {name: own for name in layout.positions if (own := layout.headers.columns[name].unit)}
    if not measured:
        return
    for find in (_named_by, _beside, _only_fit):
        for at in layout.ignored:
            open_columns = {name: own for name, own in measured.items() if len(layout.parts[name]) == 1}
            for name in find(layout, at, open_columns):
                layout.parts[name].append(at)
    for name, own in measured.items():
        _join(layout, name, own)
    for at in layout.ignored:
        _doubt(layout, at, {name: own for name, own in measured.items() if _is_unsaid(layout, name)})


def _named_by(layout: Layout, at: int, measured: Measured) -> list[str]:
    """The columns that a header such as `hours unit`, `weight uom` or `VGE02` gives the unit of."""
    header = fold(layout.header[at])
    stem = header.replace("vge", "vgw") if SAP_UNITS.fullmatch(header) else UNIT_WORD.sub("", header)
    if stem in (header, "") or any(fold(layout.header[other]) == stem for other in layout.ignored):
        return []
    return [name for name, own in measured.items() if stem in _names(layout, name, own)]


def _names(layout: Layout, name: str, own: str) -> set[str]:
    stems = layout.headers.columns[name].stems
    return set(map(fold, (name, layout.header[layout.positions[name]], own, *stems, *DIMENSIONS[own].split())))


def _beside(layout: Layout, at: int, measured: Measured) -> list[str]:
    """The run of columns to the left, if the cells name their units. A lone `T` or `H` may as well be a flag."""
    own, names = measured.get(layout.name_at(at - 1) or ""), []
    is_plain = _is_plain(layout.header[at])
    if not own or (not is_plain and _is_of_another(layout, at)):
        return []
    values, known = layout.values(at), _known(layout, at, own)
    if known and (is_plain or (known == values and max(map(len, known)) > 1)):
        while measured.get(name := layout.name_at(at - 1 - len(names)) or "") == own:
            names.append(name)
    return names


def _only_fit(layout: Layout, at: int, measured: Measured) -> list[str]:
    """The columns that a plain `unit` further off can only be about. `M` says nothing: cable is sold by it."""
    if not _is_plain(layout.header[at]) or _has_rival(layout, at) or _is_counted(layout, at):
        return []
    fitting = {name: own for name, own in measured.items() if _known(layout, at, own)}
    return list(fitting) if len(set(fitting.values())) == 1 else []


def _is_plain(header: str) -> bool:
    return fold(header) in UNIT_WORDS or bool(SAP_UNITS.fullmatch(fold(header)))


def _known(layout: Layout, at: int, own: str) -> list[str]:
    values = layout.values(at)
    return [value for value in values if unit_named(value, own)] if len(values) < 50 else []


def _is_counted(layout: Layout, at: int) -> bool:
    return all(fold(value) in COUNTS for value in layout.values(at))


def _has_rival(layout: Layout, at: int) -> bool:
    """Whether the unit may be that of an ignored number."""
    follows_a_number = at - 1 in layout.ignored and all(value[0].isdigit() for value in layout.values(at - 1))
    return follows_a_number or _is_of_another(layout, at)


def _is_of_another(layout: Layout, at: int) -> bool:
    header = fold(layout.header[at])
    stem = header.replace("vge", "vgw") if header.startswith("vge") else UNIT_WORD.sub("", header)
    others = [fold(layout.header[other]) for other in layout.ignored if other != at]
    has_quantity = any(map(QUANTITY.search, others)) and _is_plain(header) and not _known(layout, at, "hours")
    return has_quantity or any(stem and other.startswith(stem) for other in others)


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
        units.insert(0, pl.when(unit.is_in(_known(layout, at, own))).then(unit) if setting else unit)
        is_foreign = any(unit_named(value, own) != own for value in layout.values(at))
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
    for title in (" ".join(" ".join(row).split()) for row in layout.grid.titles):
        for word in IN_A_TITLE.findall(title):
            if (unit := unit_named(word, own)) not in (None, own):
                message = f"the title {title[:80]!r} speaks of {unit}, but {name} is read in {own}"
                layout.warn("ignored_qualifier", name, message, f'If {name} is in {unit}, set {key} = "{unit}".')
                return


def _doubt(layout: Layout, at: int, measured: Measured) -> None:
    header, values = fold(layout.header[at]), layout.values(at)
    is_named = _is_plain(header) or bool(UNIT_WORD.search(header))
    if _is_of_another(layout, at) or _is_counted(layout, at):
        return
    is_strange = _is_plain(header) and not any(_known(layout, at, own) for own in UNITS)
    for name, own in measured.items():
        known = _known(layout, at, own)
        is_foreign = any(unit_named(value, own) != own for value in known)
        holds_units = is_foreign and (is_named or (known == values and max(map(len, known)) > 1))
        if holds_units or (is_strange and (len(measured) == 1 or layout.name_at(at - 1) == name)):
            setting = layout.setting(name, layout.positions[name], at)
            remedy = (
                f"If it is, set {setting}. One unit for all rows goes in inputs.tables.{layout.headers.table}.units."
            )
            layout.doubt(at, name, f"the unit of {name}", remedy)
            return
