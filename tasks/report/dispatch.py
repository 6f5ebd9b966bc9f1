"""The dispatch lists: what each machine runs, in order. They are also the plan that a planner edits."""

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from .sheet import TENTHS, TENTHS_OR_BLANK, TEXT, TIME, WHOLE, WHOLE_OR_BLANK, Column, add_table

ROWS_A_PAGE = 38

_WHERE_AND_WHEN = (
    Column("machine_id", 10, is_editable=True),
    Column("start", 18, TIME, is_editable=True),
    Column("end", 18, TIME, is_editable=True),
    Column("pinned", 9, is_editable=True),
    Column("order_id", 13),
)
_WHAT = (
    Column("customer", 20),
    Column("construction", 21),
    Column("spool_type", 8, is_editable=True),
    Column("transfer_spool_kg", 9, TENTHS, "kg a spool"),
)
_LATE, _LOT = Column("late_hours", 8, TENTHS_OR_BLANK, is_alarming=True), Column("lot", 6, WHOLE)
# Left off the paper, so that the rest prints large enough to read.
_ON_SCREEN = (Column("due", 18, TIME), Column("location", 12), Column("stage", 8, WHOLE))
DRAWING = (
    *_WHERE_AND_WHEN,
    *_WHAT,
    Column("transfer_spools", 9, WHOLE, "Spools to fill"),
    Column("carry_to", 16, TEXT, "Spools to carry"),
    Column("setup_mm", 9, "0.000;;", "Setup, mm"),
    _LATE,
    *_ON_SCREEN,
    _LOT,
)
BUNCHING = (
    *_WHERE_AND_WHEN,
    _LOT,
    Column("lots", 5, WHOLE, "Of"),
    *_WHAT,
    Column("portable_rollers_to_fetch", 10, WHOLE_OR_BLANK),
    Column("spools_to_carry", 9, WHOLE_OR_BLANK),
    Column("carry_from", 8),
    _LATE,
    *_ON_SCREEN,
)


def add_dispatch_lists(book: Workbook, operations: pl.DataFrame, caption: str) -> None:
    rows = (
        operations.join(_spools_leaving(operations), on="order_id", how="left")
        .with_columns(pinned=pl.when("pinned").then(pl.lit("yes")), carry_from=pl.when("moved").then("from_location"))
        .sort("location", "machine_id", "start")
    )
    for stage, name, columns in ((1, "Drawing", DRAWING), (2, "Bunching", BUNCHING)):
        stage_rows = rows.filter(pl.col("stage") == stage)
        sheet = add_table(book, name, stage_rows, columns, caption)
        sheet.print_area(0, 0, stage_rows.height, columns.index(_LATE))
        sheet.set_h_pagebreaks(page_breaks(stage_rows))
        if stage_rows.height:
            _aid_editing(book, sheet, stage_rows.height, [column.name for column in columns])


def _spools_leaving(operations: pl.DataFrame) -> pl.DataFrame:
    """For each order with moved lots, words such as "4 to L2, 2 to L3"."""
    return (
        operations.filter("moved")
        .group_by("order_id", "location")
        .agg(pl.col("spools_to_carry").sum())
        .sort("location")
        .group_by("order_id")
        .agg(carry_to=pl.format("{} to {}", "spools_to_carry", "location").str.join(", "))
    )


def page_breaks(rows: pl.DataFrame) -> list[int]:
    """Each location begins a page, and so does a machine that would not fit on the rest of one."""
    breaks: list[int] = []
    first_row, used, last_location = 1, 0, None
    for location, _, count in rows.group_by("location", "machine_id", maintain_order=True).len().iter_rows():
        if used and (location != last_location or used + count > ROWS_A_PAGE):
            breaks.append(first_row)
            used = 0
        first_row, used, last_location = first_row + count, (used + count) % ROWS_A_PAGE or ROWS_A_PAGE, location
    return breaks


def _aid_editing(book: Workbook, sheet: Worksheet, last_row: int, names: list[str]) -> None:
    pinned = names.index("pinned")
    sheet.data_validation(1, pinned, last_row, pinned, {"validate": "list", "source": ["yes", "no"]})
    # As a condition, the line between machines follows when rows are edited or sorted.
    rule = book.add_format({"top": 1, "top_color": "#5B6876"})
    sheet.conditional_format(
        1, 0, last_row, len(names) - 1, {"type": "formula", "criteria": "=$A2<>$A1", "format": rule}
    )
