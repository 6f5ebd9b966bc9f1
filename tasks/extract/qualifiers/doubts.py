"""Warns of ignored columns that the user seems to have meant, or that seem to change the meaning of their rows."""

import re

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.units import AMOUNT, unit_named
from ....schemas.names import fold, nearest
from .layout import Layout

BASE_QUANTITIES = {"bmsch", "basequantity", "baseqty", "basismenge", "per", "perquantity", "perqty", "bazmiktar"}
NEAR_NAMES = {
    "priority": ("prio", "aprio", "lprio", "prioritat", "oncelik"),
    "tinned": ("plating", "plated", "coating", "tin", "tinning", "sn", "verzinnt", "kalay", "kalayli"),
    "efficiency": ("oee", "eff", "utilisation", "utilization", "nutzungsgrad", "verim"),
}
ZONE_HEADER = re.compile(r"timezone|tzone|zeitzone|^tz$|utcoffset|saatdilimi")
ZONE = re.compile(r"(?i)UTC|GMT|Z|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?")


def note_doubts(layout: Layout) -> None:
    """Columns with no cells count too: the default would apply in silence, once they are filled."""
    read = {at for parts in layout.parts.values() for at in parts}
    given, stand_ins = {*layout.positions, *layout.headers.mapped}, INPUTS[layout.headers.table].stand_ins
    given |= {name for name, stand_in in stand_ins.items() if not given.isdisjoint(stand_in.parts)}
    absent = [name for name in layout.headers.columns if name not in given]
    for at, cell in enumerate(layout.header):
        is_left = at not in read and not layout.headers.claim(cell) and not layout.is_dismissed(at)
        if is_left and (name := _meant(layout, at, absent)):
            message = f"the column {cell!r} is ignored, but looks like {name}"
            layout.warn("similar_header", name, message, _remedy(layout, at, name))
    if "spool_count" in layout.headers.mapped and "spool_count" in layout.positions:
        _doubt_count(layout, layout.positions["spool_count"])
    for at in layout.ignored:
        _doubt_times(layout, at)
        if "hours" in layout.positions:
            _doubt_hours(layout, at)


def _meant(layout: Layout, at: int, names: list[str]) -> str | None:
    bare = layout.header[at].partition("(")[0].partition("[")[0]
    for name in names:
        column = layout.headers.columns[name]
        is_measured = column.unit and (fold(bare) in map(fold, column.stems) or unit_named(bare, column.unit))
        if is_measured and any(value[0].isdigit() for value in layout.values(at)):
            return name
        if re.fullmatch(rf"{name}(?:rank|code|class|level)", fold(bare)) or fold(bare) in NEAR_NAMES.get(name, ()):
            return name
    return nearest(bare, names)


def _remedy(layout: Layout, at: int, name: str) -> str:
    key = f"inputs.tables.{layout.headers.table}"
    remedy = f"If it is, correct the header, or name it in {key}.columns."
    if re.search(r"[(\[%]", layout.header[at]):
        remedy += " First convert the values, if its header says that they mean something else."
    if own := layout.headers.columns[name].unit:
        return f"{remedy} If it is not in {own}, give its unit in {key}.units too."
    return remedy + " If it holds ranks or words, set inputs.priorities too." * (name == "priority")


def _doubt_times(layout: Layout, at: int) -> None:
    header = fold(layout.header[at])
    for name in (name for name in layout.positions if layout.headers.columns[name].kind == "time"):
        if ZONE_HEADER.search(header) and any(map(ZONE.fullmatch, layout.values(at))):
            remedy = "If that is not the plant's clock, write it after each time, as 06:00+00:00, and set timezone."
            layout.doubt(at, name, "the time zone of its times", remedy)
            return
        if re.fullmatch(f"{fold(name)}(?:min(?:ute)?s?|mm)", header) and len(layout.parts[name]) == 2:
            layout.doubt(at, name, f"the minutes of {name}", "If it is, give the time of day in one cell, as 14:30.")


def _doubt_count(layout: Layout, at: int) -> None:
    """A total weight that is mapped as the count would pass for hundreds of spools."""
    beside = layout.values(at + 1) if at + 1 < len(layout.header) and not layout.is_dismissed(at + 1) else []
    units = {unit_named(value, AMOUNT) for value in beside}
    if None not in units and units - {"spools"}:
        message = f"{layout.label(at)} is read as spool_count, but {layout.label(at + 1)} beside it says {beside[0]!r}"
        remedy = f"If it is a weight or a length, set {layout.setting('quantity', at, at + 1)} instead."
        layout.warn("ignored_qualifier", "spool_count", message, remedy)


def _doubt_hours(layout: Layout, at: int) -> None:
    header, hours = layout.header[at], layout.texts["hours"]
    if fold(header) in BASE_QUANTITIES and layout.headers.table == "routings":
        remedy = "If the hours are for that quantity, export them for the whole order."
        layout.doubt(at, "hours", "the quantity that the hours are for", remedy)
    elif unit_named(header, "hours") == "minutes":
        # The same time in minutes has 60 or more wherever there is a whole hour.
        minutes = layout.cell(at).cast(pl.Float64, strict=False)
        if layout.first_line(minutes.is_between(1, 59) & hours.str.contains("^0*[1-9][0-9]*$")):
            layout.doubt(at, "hours", "minutes on top of the hours", "If it is, give both in one cell, as 4:30.")
