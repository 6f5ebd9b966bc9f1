"""Warns of ignored columns that the user seems to have meant, or that seem to change the meaning of their rows."""

import re

import polars as pl

from ....schemas.inputs.units import unit_named
from ....schemas.names import fold, nearest
from .layout import Layout

BASE_QUANTITIES = {"bmsch", "basequantity", "baseqty", "basismenge", "per", "perquantity", "perqty", "bazmiktar"}
STATUS = re.compile(r"status|state|durum|^st[a-z]?txt$")
WITHDRAWN = r"(?i)^(?:cancel+ed|deleted|void|storniert|gelöscht|[iİ]ptal)\b|\b(?:TECO|DLFL|DLT|CLSD|TABG|LÖVM)\b"
WITHDRAWAL_FLAG = re.compile(r"(?:is)?(?:cancell?ed|deleted|deletion(?:flag|indicator))|loekz|xloek|lvorm|stokz|iptal")
YES = r"(?i)^(?:x|y|yes|true|1|evet|ja)$"


def note_doubts(layout: Layout) -> None:
    """Columns with no cells count too: the default would apply in silence, once they are filled."""
    read = {at for parts in layout.parts.values() for at in parts}
    absent = [name for name in layout.headers.columns if name not in {*layout.positions, *layout.headers.mapped}]
    for at, cell in enumerate(layout.header):
        if at not in read and not layout.headers.claim(cell) and (name := _meant(layout, cell, absent)):
            message = f"the column {cell!r} is ignored, but looks like {name}"
            layout.warn("similar_header", name, message, _remedy(layout, name))
    for at in layout.ignored:
        _doubt_withdrawn_rows(layout, at)
        if "hours" in layout.positions:
            _doubt_hours(layout, at)


def _meant(layout: Layout, cell: str, names: list[str]) -> str | None:
    bare = cell.partition("(")[0].partition("[")[0]
    with_a_word_more = (name for name in names if re.fullmatch(rf"{name}(?:rank|code|class|level)", fold(bare)))
    described = (name for name in names if bare != cell and fold(bare) in map(fold, layout.headers.columns[name].stems))
    return nearest(bare, names) or next(with_a_word_more, None) or next(described, None)


def _remedy(layout: Layout, name: str) -> str:
    key = f"inputs.tables.{layout.headers.table}"
    remedy = f"If it is, correct the header, or name it in {key}.columns."
    if own := layout.headers.columns[name].unit:
        return f"{remedy} If it is not in {own}, give its unit in {key}.units too."
    return remedy + " If it holds ranks or words, set inputs.priorities too." * (name == "priority")


def _doubt_withdrawn_rows(layout: Layout, at: int) -> None:
    header = fold(layout.header[at])
    mark = WITHDRAWN if STATUS.search(header) else YES if WITHDRAWAL_FLAG.fullmatch(header) else None
    if mark and (rows := layout.cells.filter(layout.cell(at).str.contains(mark))).height:
        more = f", as it does {rows.height - 1:,} more" * (rows.height > 1)
        message = f"the row is read, but the ignored column {layout.label(at)} marks it {rows[str(at)][0]!r}{more}"
        remedy = "If such rows no longer count, leave them out of the export."
        layout.warn("ignored_qualifier", None, message, remedy, rows["line"][0])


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
