"""A frame as a printable worksheet, in which text stays text and times are real dates."""

import math
import textwrap
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

TEXT, GENERAL = "@", "General"
TIME, DUE = "ddd dd mmm hh:mm", "ddd dd mmm"
WHOLE, TENTHS, SHARE = "#,##0", "#,##0.0", "0%"
WHOLE_OR_BLANK, TENTHS_OR_BLANK = "#,##0;-#,##0;", "#,##0.0;-#,##0.0;"

HEADER = {"bold": True, "bg_color": "#E8EDF2", "bottom": 1, "text_wrap": True}
EDITABLE_HEADER = {"bg_color": "#FFEFC2"}
ALARM = {"bold": True, "font_color": "#B44A08"}
LINE_POINTS = 15
A4 = 9
WIDEST_ID = 26
PAGE_WIDTH = 190
"""In letters: as many as a page takes in type of about 8 points."""
EXCEL_EPOCH = datetime(1899, 12, 30)


class Column(NamedTuple):
    name: str
    width: float
    number_format: str = TEXT
    title: str | None = None
    """By default the name in words, which reads back as the name."""
    is_editable: bool = False
    is_prose: bool = False
    is_alarming: bool = False
    is_optional: bool = False
    """Hidden if it has nothing to show."""
    is_printed: bool = True
    """Those that are not come last."""

    @property
    def style(self) -> dict[str, Any]:
        is_left = self.number_format == TEXT or self.number_format.startswith("ddd")
        layout = {"align": "left" if is_left else "right", "valign": "top", "indent": 1, "text_wrap": self.is_prose}
        return {"num_format": self.number_format, **layout, **(ALARM if self.is_alarming else {})}


class Sheets:
    """Adds sheets that print on A4, under one caption."""

    def __init__(self, book: Workbook, caption: str, as_of: datetime) -> None:
        self.book, self.caption, self._year = book, caption, as_of.year

    def add_page(self, name: str) -> Worksheet:
        sheet = self.book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.3, right=0.3, top=0.7, bottom=0.6)
        sheet.set_header(f"&L&B&A&R{self.caption.replace('&', '&&')}")
        sheet.set_footer("&RPage &P of &N")
        return sheet

    def add_table(self, name: str, frame: pl.DataFrame, columns: Sequence[Column]) -> Worksheet:
        sheet = self.add_page(name)
        columns = self.fitted(frame, columns)
        for place, column in enumerate(columns):
            values = frame[column.name]
            header = column.style | HEADER | (EDITABLE_HEADER if column.is_editable else {})
            title = column.title or column.name.replace("_", " ").capitalize()
            sheet.write_string(0, place, title, self.book.add_format(header))
            style = self.book.add_format(column.style)
            sheet.set_column(place, place, column.width, style, {"hidden": _is_idle(column, values)})
            _write_cells(sheet, place, frame.select(_as_cells(column.name, values.dtype)).to_series())
            if frame.height:
                self._add_aids(sheet, place, column, values)
        sheet.set_row(0, 3 * LINE_POINTS + 2)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, frame.height, len(columns) - 1)
        for row, lines in enumerate(row_lines(frame, columns), 1):
            if lines > 1:
                sheet.set_row(row, min(lines * LINE_POINTS, 400))
        _lay_out_pages(sheet, frame, columns)
        return sheet

    def fitted(self, frame: pl.DataFrame, columns: Sequence[Column]) -> list[Column]:
        return [self._fitted(column, frame[column.name]) for column in columns]

    def _fitted(self, column: Column, values: pl.Series) -> Column:
        """An id is never cut short, and a time in another year is shown with it."""
        if column.name.endswith(("_id", "spool_type")):
            needed = max(values.str.len_chars().drop_nulls().unique(), default=0) + 2
            return column._replace(width=max(column.width, min(needed, WIDEST_ID)), is_prose=needed > WIDEST_ID)
        if values.dtype in (pl.Datetime, pl.Date) and (values.dt.year() != self._year).any():
            return column._replace(
                width=column.width + 4.5, number_format=column.number_format.replace("mmm", "mmm yyyy")
            )
        return column

    def _add_aids(self, sheet: Worksheet, place: int, column: Column, values: pl.Series) -> None:
        cells = (1, place, values.len(), place)
        if values.dtype == pl.Boolean and column.is_editable:
            sheet.data_validation(*cells, {"validate": "list", "source": ["yes", "no"]})
        if column.name == "due":  # As a condition, so that a time that is typed in shows too.
            timed = self.book.add_format({"num_format": f"{column.number_format} hh:mm"})
            has_time = f"=MOD({xl_rowcol_to_cell(1, place)},1)>0"
            sheet.conditional_format(*cells, {"type": "formula", "criteria": has_time, "format": timed})


def _write_cells(sheet: Worksheet, place: int, cells: pl.Series) -> None:
    """Each takes the format of its column. `sheet.write` would take some text for a formula or a link."""
    write = sheet.write_string if cells.dtype == pl.String else sheet.write_number
    for row, cell in enumerate(cells.to_list(), 1):
        if cell is not None:
            write(row, place, cell)


def _as_cells(name: str, dtype: pl.DataType) -> pl.Expr:
    values = pl.col(name)
    if dtype == pl.Boolean:
        return pl.when(values).then(pl.lit("yes")).alias(name)
    if dtype == pl.Date:
        return (values - EXCEL_EPOCH.date()).dt.total_days()
    if dtype != pl.Datetime:
        return values
    days = (values - EXCEL_EPOCH).dt.total_seconds() / 86_400
    return days - (days % 1 == 0) if name == "due" else days  # As in the snapshot, a due day means its end.


def _is_idle(column: Column, values: pl.Series) -> bool:
    return column.is_optional and not any(values.drop_nulls().unique())


def _lay_out_pages(sheet: Worksheet, frame: pl.DataFrame, columns: Sequence[Column]) -> None:
    """A wide table goes on over further pages, each with its first column, rather than shrink beyond reading."""
    printed = [column for column in columns if column.is_printed]
    width = sum(column.width for column in printed if not _is_idle(column, frame[column.name]))
    if len(printed) < len(columns):
        sheet.print_area(0, 0, frame.height, len(printed) - 1)
    if width > PAGE_WIDTH:
        sheet.fit_to_pages(math.ceil(width / (PAGE_WIDTH - columns[0].width)), 0)
        sheet.repeat_columns("A:A")
        sheet.print_across()


def row_lines(frame: pl.DataFrame, columns: Sequence[Column]) -> list[int]:
    """The lines of text in each row. Not every program fits a row to wrapped text by itself."""
    wrapped = [[_lines(text, int(each.width)) for text in frame[each.name]] for each in columns if each.is_prose]
    return [max(lines) for lines in zip([1] * frame.height, *wrapped, strict=True)]


@lru_cache(4096)
def _lines(text: str | None, width: int) -> int:
    return sum(1 if len(line) <= width else len(textwrap.wrap(line, width)) for line in (text or "").split("\n"))
