"""Warns of ignored columns that mark a row as something else than it is read as: cancelled, finished, repeated."""

import re
from typing import NamedTuple

import polars as pl

from ....schemas.names import fold
from .layout import Layout

STATUS = r".*(?:status|state|durum).*|st[a-z]?txt"
YES, NO = r"(?i)^(?:x|y|yes|true|1|evet|ja)$", r"(?i)^(?:n|no|false|0|hayır|nein)$"
FINISHED = r"(?i)^(?:closed|completed?|finished|done|delivered|shipped|tamam|erledigt)"
LEAVE_OUT = "If such rows no longer count, leave them out of the export."
GIVE_END = "If it is finished, give its end. Without one it is running."


class Mark(NamedTuple):
    table: str | None
    header: str
    cell: str
    remedy: str
    unless_filled: str | None = None
    """The column that says the same already."""


MARKS = (
    Mark(None, STATUS, r"(?i)^(?:cancel+ed|deleted|void|storniert|gelöscht|[iİ]ptal)\b", LEAVE_OUT),
    Mark(None, STATUS, r"(?i)\b(?:TECO|DLFL|DLT|CLSD|TABG|LÖVM)\b", LEAVE_OUT),
    Mark(
        None, r"(?:is)?(?:cancell?ed|deleted|deletion(?:flag|indicator))|loekz|xloek|lvorm|stokz|iptal", YES, LEAVE_OUT
    ),
    Mark(None, r"(?:is)?(?:active|enabled|inservice)|akti[fv]", NO, LEAVE_OUT),
    Mark("orders", STATUS, FINISHED, LEAVE_OUT),
    Mark("orders", STATUS, r"(?i)^(?:(?:on.)?hold|blocked|locked|gesperrt)$", "If it must wait, give it a release."),
    Mark(
        "machines",
        STATUS,
        r"(?i)^(?:retired|scrapped|decommissioned|inactive|out.of.(?:service|order)|down|broken|defekt|arızalı)$",
        "If it cannot run, give it an available_from: 9999-12-31 for never.",
        "available_from",
    ),
    Mark(
        "routings",
        r".*(?:basis|unit|type)",
        r"(?i)^per.(?:spool|kg|t|tonne|lot|piece)$",
        "Give the whole order's hours.",
    ),
    Mark("routings", r"passes", r"^[2-9]$", "If the hours are for one pass, give those of all."),
    Mark(
        "downtime",
        r"repeat.*|recur.*|frequency",
        rf"{YES}|daily|weekly|monthly|yearly|every",
        "Give a row for each time, or leave a weekly stop out of the [[shifts]].",
    ),
    Mark("changeovers", r"bothways|symmetric|bidirectional", YES, "Add a row for the way back."),
    Mark("progress", STATUS, FINISHED, GIVE_END, "end"),
)


def note_marks(layout: Layout) -> None:
    for at in (at for at in layout.ignored if not layout.says_status(at) and not layout.is_dismissed(at)):
        header = fold(layout.header[at])
        for mark in MARKS:
            if mark.table in (None, layout.headers.table) and re.fullmatch(mark.header, header):
                _note(layout, at, mark)


def _note(layout: Layout, at: int, mark: Mark) -> None:
    said = layout.texts.get(mark.unless_filled or "", pl.lit(""))
    rows = layout.cells.filter(layout.filled(at).str.contains(mark.cell), ~said.str.contains("[1-9]").fill_null(False))
    if rows.height:
        more = f", as it does {rows.height - 1:,} more" * (rows.height > 1)
        message = f"the row is read, but the ignored column {layout.label(at)} marks it {rows[str(at)][0]!r}{more}"
        layout.warn("ignored_qualifier", None, message, mark.remedy, rows["line"][0], rows.height - 1)
