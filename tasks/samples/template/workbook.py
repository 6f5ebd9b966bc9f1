"""The template as one workbook: a sheet of explanations, then a sheet for each table."""

from io import BytesIO
from pathlib import Path

import polars as pl
from xlsxwriter import Workbook

from ....schemas.inputs import INPUTS
from .explanation import ADVICE, HEADINGS, column_rows, table_summary

# Ids are text cells, so that Excel keeps their leading zeros.
NUMBER_FORMATS = {"id": "@", "text": "@", "time": "yyyy-mm-dd hh:mm"}
REQUIRED = {"bold": True, "bg_color": "#1F3A5F", "font_color": "white"}
OPTIONAL = {"bg_color": "#DDE5EE"}
CHECKED_ROWS = 5000


def write_workbook(tables: dict[str, pl.DataFrame], path: Path) -> None:
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        _write_guide(book)
        for table, frame in tables.items():
            _write_table(book, table, frame)
    path.write_bytes(content.getvalue())


def _write_guide(book: Workbook) -> None:
    sheet = book.add_worksheet("Read me")
    title, heading = book.add_format({"bold": True, "font_size": 13}), book.add_format(OPTIONAL)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for index, width in enumerate((26, 15, 11, 95)):
        sheet.set_column(index, index, width)
    sheet.write(0, 0, "A wireplan snapshot", title)
    advice = [*(line.replace("`", "") for line in ADVICE), "Required columns have dark headers."]
    sheet.write_column(1, 0, advice)
    row = len(advice) + 2
    for table in INPUTS:
        sheet.write(row, 0, table, title)
        sheet.write(row, 1, table_summary(table))
        sheet.write_row(row + 1, 0, HEADINGS, heading)
        for at, explained in enumerate(column_rows(table), row + 2):
            sheet.write_row(at, 0, explained)
        row += len(INPUTS[table].columns) + 3


def _write_table(book: Workbook, table: str, frame: pl.DataFrame) -> None:
    sheet = book.add_worksheet(table)
    sheet.freeze_panes(1, 0)
    for index, (name, column) in enumerate(INPUTS[table].columns.items()):
        cell_format = book.add_format({"num_format": NUMBER_FORMATS.get(column.kind, "General")})
        sheet.set_column(index, index, max(len(name) + 3, 18 if column.kind in ("time", "text") else 10), cell_format)
        sheet.write(0, index, name, book.add_format(REQUIRED if column.required else OPTIONAL))
        sheet.write_comment(0, index, column.description, {"x_scale": 2})
        cells = frame[name].to_list()
        if column.kind == "flag":
            cells = [{True: "yes", False: "no", None: None}[cell] for cell in cells]
        date_format = book.add_format({"num_format": "yyyy-mm-dd"})
        sheet.write_column(1, index, cells, date_format if frame[name].dtype == pl.Date else cell_format)
        if choices := (("yes", "no") if column.kind == "flag" else column.choices):
            sheet.data_validation(1, index, CHECKED_ROWS, index, {"validate": "list", "source": list(choices)})
