"""A frame as a printable worksheet, in which text stays text and times are real dates."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

TEXT, TIME, DAY = "@", "ddd dd mmm hh:mm", "ddd dd mmm"
WHOLE, TENTHS = "#,##0", "#,##0.0"
WHOLE_OR_BLANK, TENTHS_OR_BLANK = "#,##0;-#,##0;", "#,##0.0;-#,##0.0;"

HEADER = {"bold": True, "bg_color": "#E8EDF2", "bottom": 1, "text_wrap": True}
EDITABLE_HEADER = {"bg_color": "#FFEFC2"}
ALARM = {"bold": True, "font_color": "#B44A08"}
LINE_POINTS = 15
A4 = 9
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

    @property
    def style(self) -> dict[str, Any]:
        is_number = self.number_format not in (TEXT, TIME)
        layout = {"align": "right" if is_number else "left", "valign": "top", "indent": 1, "text_wrap": self.is_prose}
        return {"num_format": self.number_format, **layout, **(ALARM if self.is_alarming else {})}


def add_table(book: Workbook, name: str, frame: pl.DataFrame, columns: Sequence[Column], caption: str) -> Worksheet:
    sheet = add_page(book, name, caption)
    for index, column in enumerate(columns):
        header = column.style | HEADER | (EDITABLE_HEADER if column.is_editable else {})
        title = column.title or column.name.replace("_", " ").capitalize()
        sheet.write_string(0, index, title, book.add_format(header))
        style = book.add_format(column.style)
        sheet.set_column(index, index, _width(frame[column.name], column), style)
        _write_cells(book, sheet, index, frame[column.name], column)
    sheet.set_row(0, 3 * LINE_POINTS + 2)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, frame.height, len(columns) - 1)
    return sheet


def add_page(book: Workbook, name: str, caption: str) -> Worksheet:
    """A sheet that prints one A4 page wide."""
    sheet = book.add_worksheet(name)
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.6)
    sheet.set_header(f"&L&B&A&R{caption.replace('&', '&&')}")
    sheet.set_footer("&RPage &P of &N")
    return sheet


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: Format) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text XML, and copy it into the file unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _width(values: pl.Series, column: Column) -> float:
    """An id is never cut short."""
    if not column.name.endswith("_id"):
        return column.width
    return max(column.width, min(max(values.str.len_chars().drop_nulls(), default=0) + 3, 40))


def _write_cells(book: Workbook, sheet: Worksheet, index: int, values: pl.Series, column: Column) -> None:
    style = book.add_format(column.style)
    day_style = book.add_format(column.style | {"num_format": DAY})
    is_text = values.dtype == pl.String
    if values.dtype == pl.Datetime:
        values = (values - EXCEL_EPOCH).dt.total_seconds() / 86_400
    for row, value in enumerate(values.to_list(), 1):
        if value is None:
            continue
        if is_text:
            _write_text(sheet, row, index, value, style)
            if column.is_prose:  # Not every program fits a row to wrapped text by itself.
                sheet.set_row(row, LINE_POINTS * (len(value) // int(column.width) + 1))
        elif column.name == "due" and value % 1 == 0:
            sheet.write_number(row, index, value - 1, day_style)  # As in the snapshot, a due day means its end.
        else:
            sheet.write_number(row, index, value, style)
