"""Finds the column that gives a number's unit, and warns of one that may."""

import re

from ....schemas.inputs.units import AMOUNT, UNITS, unit_named
from ....schemas.names import fold
from ..grids.grid import Note
from .layout import Layout

UNIT_WORDS = ("unitofmeasure", "unitof", "units", "unit", "uom", "einheit", "olcubirimi", "birimi", "birim")
SAP_UNITS = re.compile(r"vge0\d|ile0\d|meins|meinh|gmein|amein|gewei|meabm|zeieh|arbeh|daune|beaze|b?un|wun|me")
UNIT_WORD = re.compile("|".join(UNIT_WORDS))
QUANTITY = re.compile(r"qty|quantity|menge|miktar|gamng|mgvrg|lmnga|ntgew|brgew|total|length")
DIMENSIONS = {
    "hours": "time zeit sure",
    "minutes": "time zeit sure",
    "kg": "weight gewicht agirlik",
    "mm": "dia",
    "km": "length",
    "metres_per_minute": "rate",
    AMOUNT: "qty sales base",
}
"""What a header such as `time unit` may call the columns of each unit."""
UNREAD_UNITS = {"kg": {"ton", "tons", "oz", "cwt"}, "mm": {"awg", "swg"}}
"""Units that are not converted, since they have several sizes or are no multiple."""
COUNTS = {"pc", "pcs", "pce", "st", "stk", "ea", "each", "adet", "ad", "m", "km", "spool", "spools"}
Measured = dict[str, str]
"""The own unit of each measured column that the file has."""


def find_unit_columns(layout: Layout, measured: Measured) -> None:
    """Each column takes the plainest that there is."""
    for find in (_named_by, _of_the_quantity, _beside, _only_fit, _only_weight):
        for at in layout.ignored:
            open_columns = {name: own for name, own in measured.items() if len(layout.parts[name]) == 1}
            for name in find(layout, at, open_columns):
                layout.parts[name].append(at)


def _named_by(layout: Layout, at: int, measured: Measured) -> list[str]:
    """The columns that a header such as `hours unit`, `weight uom` or `VGE02` gives the unit of."""
    header = fold(layout.header[at])
    stem = header.replace("vge", "vgw") if SAP_UNITS.fullmatch(header) else UNIT_WORD.sub("", header)
    if stem in (header, "") or any(fold(layout.header[other]) == stem for other in layout.ignored):
        return []
    return [name for name, own in measured.items() if stem in _names(layout, name, own)]


def _of_the_quantity(layout: Layout, at: int, measured: Measured) -> list[str]:
    """An order's plain `unit` is that of its quantity, unless that has one, or the number before it has none."""
    if "quantity" not in measured or not _is_plain(layout.header[at]) or not known_units(layout, at, AMOUNT):
        return []
    own, before = layout.positions["quantity"], layout.name_at(at - 1)
    is_taken = at < own and before in measured and not _states_unit(layout, at - 1)
    return [] if is_taken or _states_unit(layout, own) else ["quantity"]


def _states_unit(layout: Layout, at: int) -> bool:
    claim = layout.headers.claim(layout.grid.header[at])
    return bool(claim and (claim.unit or fold(layout.header[at]) == fold(claim.name) != "quantity"))


def _names(layout: Layout, name: str, own: str) -> set[str]:
    stems = layout.headers.columns[name].stems
    return set(map(fold, (name, layout.header[layout.positions[name]], own, *stems, *DIMENSIONS[own].split())))


def _beside(layout: Layout, at: int, measured: Measured) -> list[str]:
    """The run of columns to the left, if the cells name their units. A lone `T` or `H` may as well be a flag."""
    own, names = measured.get(layout.name_at(at - 1) or ""), []
    is_plain = _is_plain(layout.header[at])
    if not own or (not is_plain and _is_of_another(layout, at)):
        return []
    values, known = layout.values(at), known_units(layout, at, own)
    if known and (is_plain or (known == values and max(map(len, known)) > 1)):
        while measured.get(name := layout.name_at(at - 1 - len(names)) or "") == own:
            names.append(name)
    return names


def _only_fit(layout: Layout, at: int, measured: Measured) -> list[str]:
    """The columns that a plain `unit` further off can only be about. `M` says nothing: cable is sold by it."""
    if not _is_plain(layout.header[at]) or _has_rival(layout, at) or _is_counted(layout, at):
        return []
    fitting = {name: own for name, own in measured.items() if known_units(layout, at, own)}
    return list(fitting) if len(set(fitting.values())) == 1 else []


def _only_weight(layout: Layout, at: int, measured: Measured) -> list[str]:
    """A confirmation has one unit for its yield and its scrap, wherever that stands."""
    name = _sole_weight(layout)
    if name not in measured or not _is_plain(layout.header[at]) or "kg" in fold(layout.header[layout.positions[name]]):
        return []
    return [name] if known_units(layout, at, "kg") == layout.values(at) else []


def _sole_weight(layout: Layout) -> str:
    """The weight of a table that measures nothing else."""
    units = {name: column.unit for name, column in layout.headers.columns.items() if column.unit}
    return next(iter(units)) if list(units.values()) == ["kg"] else ""


def refuse_counts(layout: Layout, at: int, measured: Measured) -> bool:
    """Pieces or metres that passed for kilograms would make finished work look hardly begun."""
    name, values = _sole_weight(layout), layout.values(at)
    is_its_unit = name in measured and _is_plain(layout.header[at]) and not layout.is_dismissed(at)
    if not (is_its_unit and values and _is_counted(layout, at)):
        return False
    if "kg" in fold(layout.header[layout.positions[name]]) and _has_rival(layout, at):
        return False
    message = f"the column {layout.label(at)} gives {name} in {values[0]!r}, which is not a weight"
    remedy = f"Export {name} as a weight. If that is the unit of something else, list the column in inputs.ignored."
    layout.notes.append(Note("not_a_weight", message, remedy, None, "error", name))
    return True


def doubt_unit_column(layout: Layout, at: int, measured: Measured) -> None:
    header, values = fold(layout.header[at]), layout.values(at)
    is_named = _is_plain(header) or bool(UNIT_WORD.search(header))
    if _is_of_another(layout, at) or (_is_counted(layout, at) and layout.name_at(at - 1) not in measured):
        return
    is_strange = not any(known_units(layout, at, own) for own in UNITS)
    for name, own in measured.items():
        known = known_units(layout, at, own)
        is_foreign = any(unit_named(value, own) != own for value in known)
        is_foreign |= is_named and not UNREAD_UNITS.get(own, set()).isdisjoint(map(fold, values))
        holds_units = is_foreign and (is_named or (known == values and max(map(len, known)) > 1))
        is_its_own = layout.name_at(at - 1) == name or (is_strange and len(measured) == 1)
        if holds_units or (_is_plain(header) and is_its_own and not known):
            setting = layout.setting(name, layout.positions[name], at)
            remedy = (
                f"If it is, set {setting}. One unit for all rows goes in inputs.tables.{layout.headers.table}.units."
            )
            layout.doubt(at, name, f"the unit of {name}", remedy)
            return


def _is_plain(header: str) -> bool:
    return fold(header) in UNIT_WORDS or bool(SAP_UNITS.fullmatch(fold(header)))


def known_units(layout: Layout, at: int, own: str) -> list[str]:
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
    has_quantity = any(map(QUANTITY.search, others)) and _is_plain(header) and not known_units(layout, at, "hours")
    return has_quantity or any(stem and other.startswith(stem) for other in others)
