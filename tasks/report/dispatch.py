"""The dispatch lists: what each machine runs, in order. They are also the plan that a planner edits."""

import polars as pl
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from ...sql.runner import Tables
from .floor_lists import floor_rows, with_instructions
from .sheet import DUE, GENERAL, TENTHS, TENTHS_OR_BLANK, TEXT, TIME, WHOLE, WHOLE_OR_BLANK, Column, Sheets, row_lines

LINES_A_PAGE = 38


def _off_the_paper(*columns: Column) -> tuple[Column, ...]:
    """What the printed texts say is here again as figures, to filter and add up."""
    return tuple(column._replace(is_printed=False) for column in columns)


def _instructions(wire_title: str) -> tuple[Column, ...]:
    return (
        Column("article", 19, is_prose=True),
        Column("makes", 19, is_prose=True),
        Column("spool_type", 7, is_editable=True),
        Column("wire", 23, title=wire_title, is_prose=True),
        Column("notes", 27, title="Changeover and notes", is_prose=True),
    )


_WHERE_AND_WHEN = (
    Column("machine_id", 10, is_editable=True),
    Column("start", 17, TIME, is_editable=True),
    Column("end", 17, TIME, is_editable=True),
    Column("pinned", 8, is_editable=True),
    Column("fixed_start", 6, is_editable=True),
    Column("order_id", 11),
)
_FIGURES = _off_the_paper(
    Column("customer", 20),
    Column("due", 18, DUE),
    Column("late_hours", 8, TENTHS_OR_BLANK, is_alarming=True),
    Column("location", 12),
    Column("stage", 8, WHOLE),
    Column("running", 10, is_optional=True),
    Column("paused", 9, is_optional=True),
    Column("kg_left", 8, WHOLE, "kg left", is_optional=True),
    Column("construction", 21),
    Column("strands", 15, TEXT, "Strands × wires in each"),
    Column("operation_kg", 9, TENTHS, "kg to make"),
    Column("km", 9, "#,##0.00", "km to make"),
    Column("customer_spools", 11, GENERAL),
    Column("spool_kg", 11, GENERAL, "kg a customer spool"),
    Column("order_kg", 8, WHOLE, "Order, kg"),
    Column("transfer_spool_kg", 9, TENTHS, "kg a spool"),
    Column("heaviest_spool_kg", 9, TENTHS, "kg on the fullest", is_optional=True),
    Column("spool_note", 20, TEXT, "Note", is_optional=True),
    Column("setter_wait_hours", 9, TENTHS_OR_BLANK, "Wait for a setter, h", is_optional=True),
    Column("changeover_hours", 9, TENTHS_OR_BLANK, "Change-over, h", is_optional=True),
    Column("changeover_causes", 32, TEXT, "Changeover for", is_optional=True),
    Column("changeover_cost", 13, WHOLE_OR_BLANK, is_optional=True),
)
_LOT = Column("lot", 4.5, WHOLE)
DRAWING = (
    *_WHERE_AND_WHEN,
    *_instructions("Wire to"),
    *_FIGURES,
    *_off_the_paper(
        Column("transfer_spools", 9, WHOLE, "Spools to fill"),
        Column("carry_to", 16, TEXT, "Spools to carry"),
        Column("setup_mm", 9, "0.000;;", "Setup, mm"),
        _LOT,
    ),
)
BUNCHING = (
    *_WHERE_AND_WHEN,
    _LOT,
    Column("lots", 4, WHOLE, "Of", is_editable=True),
    *_instructions("Wire from"),
    *_FIGURES,
    *_off_the_paper(
        Column("portable_rollers_to_fetch", 10, WHOLE_OR_BLANK),
        Column("spools_to_carry", 9, WHOLE_OR_BLANK),
        Column("carry_from", 8),
        Column("send_by", 18, TIME, is_optional=True),
    ),
)


def add_dispatch_lists(sheets: Sheets, tables: Tables) -> None:
    rows = with_instructions(floor_rows(tables), tables["clean.snapshot"]["as_of"][0])
    for stage, name, columns in ((1, "Drawing", DRAWING), (2, "Bunching", BUNCHING)):
        stage_rows = rows.filter(stage=stage)
        sheet = sheets.add_table(name, stage_rows, columns)
        sheet.fit_to_pages(1, 0)  # Whatever its ids, a row of a list is never split between pages.
        lines = pl.Series(row_lines(stage_rows, sheets.fitted(stage_rows, columns)), dtype=pl.Int64)
        sheet.set_h_pagebreaks(page_breaks(stage_rows.with_columns(lines=lines)))
        if stage_rows.height:
            _guide_the_eye(sheets, sheet, stage_rows.height, columns)


def page_breaks(rows: pl.DataFrame) -> list[int]:
    """Each location begins a page, and so does a machine whose `lines` would not fit on the rest of one."""
    breaks: list[int] = []
    first_row, used, last_location = 1, 0, None
    machines = rows.group_by("location", "machine_id", maintain_order=True).agg(pl.len(), pl.sum("lines"))
    for location, _, count, lines in machines.iter_rows():
        if used and (location != last_location or used + lines > LINES_A_PAGE):
            breaks.append(first_row)
            used = 0
        first_row, used, last_location = first_row + count, used + lines, location
    return breaks


def _guide_the_eye(sheets: Sheets, sheet: Worksheet, last_row: int, columns: tuple[Column, ...]) -> None:
    """As conditions, the line between machines and the shades of begun work follow when rows are edited or sorted."""
    names = [column.name for column in columns]
    is_running, is_paused = (f'=${xl_col_to_name(names.index(name))}2="yes"' for name in ("running", "paused"))
    for formula, style in {
        "=$A2<>$A1": {"top": 1, "top_color": "#5B6876"},
        "=$A2=$A1": {"top": 1, "top_color": "#D5DAE0"},
        is_running: {"bg_color": "#E3F0FA"},
        is_paused: {"bg_color": "#FCF1D6"},
    }.items():
        rule = {"type": "formula", "criteria": formula, "format": sheets.book.add_format(style)}
        sheet.conditional_format(1, 0, last_row, len(columns) - 1, rule)
