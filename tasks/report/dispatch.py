"""The dispatch lists: what each machine runs, in order. They are also the plan that a planner edits."""

from datetime import timedelta

import polars as pl
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from ...sql.runner import Tables
from .sheet import DUE, GENERAL, TENTHS, TENTHS_OR_BLANK, TEXT, TIME, WHOLE, WHOLE_OR_BLANK, Column, Sheets

ROWS_A_PAGE = 38

_WHERE_AND_WHEN = (
    Column("machine_id", 10, is_editable=True),
    Column("start", 18, TIME, is_editable=True),
    Column("end", 18, TIME, is_editable=True),
    Column("pinned", 9, is_editable=True),
    Column("fixed_start", 8, is_editable=True),
    Column("order_id", 11),
    _RUNNING := Column("running", 10, is_optional=True),
    _PAUSED := Column("paused", 9, is_optional=True),
    Column("kg_left", 8, WHOLE, "kg left", is_optional=True),
)
_WHAT = (
    Column("construction", 21),
    Column("strands", 15, TEXT, "Strands × wires in each"),
    Column("order_kg", 8, WHOLE, "Order, kg"),
    Column("spool_count", 11, WHOLE, "Customer spools"),
    Column("spool_kg", 11, GENERAL, "kg a customer spool"),
    Column("spool_type", 8, is_editable=True),
    Column("transfer_spool_kg", 9, TENTHS, "kg a spool"),
    Column("heaviest_spool_kg", 9, TENTHS, "kg on the fullest", is_optional=True),
    Column("spool_note", 20, TEXT, "Note", is_optional=True),
)
_LAST_PRINTED = (
    Column("setter_wait_hours", 9, TENTHS_OR_BLANK, "Wait for a setter, h", is_optional=True),
    Column("changeover_hours", 9, TENTHS_OR_BLANK, "Change-over, h", is_optional=True),
    Column("changeover_causes", 32, TEXT, "Changeover for", is_optional=True),
    _LATE := Column("late_hours", 8, TENTHS_OR_BLANK, is_alarming=True),
)
# Left off the paper, so that the rest prints large enough to read.
_ON_SCREEN = (
    Column("changeover_cost", 13, WHOLE_OR_BLANK, is_optional=True),
    Column("customer", 20),
    Column("due", 18, DUE),
    Column("location", 12),
    Column("stage", 8, WHOLE),
)
_LOT = Column("lot", 6, WHOLE)
DRAWING = (
    *_WHERE_AND_WHEN,
    *_WHAT,
    Column("transfer_spools", 9, WHOLE, "Spools to fill"),
    Column("carry_to", 16, TEXT, "Spools to carry"),
    Column("setup_mm", 9, "0.000;;", "Setup, mm"),
    *_LAST_PRINTED,
    *_ON_SCREEN,
    _LOT,
)
BUNCHING = (
    *_WHERE_AND_WHEN,
    _LOT,
    Column("lots", 5, WHOLE, "Of", is_editable=True),
    *_WHAT,
    Column("portable_rollers_to_fetch", 10, WHOLE_OR_BLANK),
    Column("spools_to_carry", 9, WHOLE_OR_BLANK),
    Column("carry_from", 8),
    Column("send_by", 18, TIME, is_optional=True),
    *_LAST_PRINTED,
    *_ON_SCREEN,
)


def add_dispatch_lists(sheets: Sheets, tables: Tables) -> None:
    rows = _rows(tables)
    for stage, name, columns in ((1, "Drawing", DRAWING), (2, "Bunching", BUNCHING)):
        stage_rows = rows.filter(stage=stage)
        sheet = sheets.add_table(name, stage_rows, columns)
        sheet.print_area(0, 0, stage_rows.height, columns.index(_LATE))
        sheet.set_h_pagebreaks(page_breaks(stage_rows))
        if stage_rows.height:
            _guide_the_eye(sheets, sheet, stage_rows.height, columns)


def _rows(tables: Tables) -> pl.DataFrame:
    operations = tables["results.operations"]
    transport = timedelta(hours=tables["clean.settings"]["transport_hours"].item() or 0)
    orders = tables["clean.orders"].select("order_id", "spool_count", "spool_kg", "wire_count")
    made = tables["results.orders"].filter(pl.col("status") != "set_aside")
    return (
        operations.join(orders, on="order_id")
        .join(made.select("order_id", "heaviest_spool_kg", "spool_note"), on="order_id", how="left")
        .join(_spools_leaving(operations), on="order_id", how="left")
        .with_columns(
            kg_left=pl.when(pl.col("running") | pl.col("paused")).then("kg_left"),
            order_kg=pl.col("spool_count") * pl.col("spool_kg"),
            strands=_strands(pl.col("wire_count"), pl.col("components")),
            carry_from=pl.when("moved").then("from_location"),
            send_by=pl.when("moved", bool(transport)).then(pl.col("start") - transport),
        )
        .sort("location", "machine_id", "position")
    )


def _strands(wires: pl.Expr, strands: pl.Expr) -> pl.Expr:
    """19 wires in three strands are "1 × 7 + 2 × 6"."""
    fuller, fewest = wires % strands, wires // strands
    parts = ((fuller, fewest + 1), (strands - fuller, fewest))
    texts = (pl.when(count > 0, each > 0).then(pl.format("{} × {}", count, each)) for count, each in parts)
    return pl.when(fewest.is_not_null()).then(pl.concat_str(texts, separator=" + ", ignore_nulls=True))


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


def _guide_the_eye(sheets: Sheets, sheet: Worksheet, last_row: int, columns: tuple[Column, ...]) -> None:
    """As conditions, the line between machines and the shades of begun work follow when rows are edited or sorted."""
    is_running, is_paused = (f'=${xl_col_to_name(columns.index(each))}2="yes"' for each in (_RUNNING, _PAUSED))
    for formula, style in {
        "=$A2<>$A1": {"top": 1, "top_color": "#5B6876"},
        is_running: {"bg_color": "#E3F0FA"},
        is_paused: {"bg_color": "#FCF1D6"},
    }.items():
        rule = {"type": "formula", "criteria": formula, "format": sheets.book.add_format(style)}
        sheet.conditional_format(1, 0, last_row, len(columns) - 1, rule)
