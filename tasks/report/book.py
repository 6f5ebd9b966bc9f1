"""A workbook whose tables are written a column at a time.

XlsxWriter lays out the sheets, but spends ten microseconds on a cell. So the rows under a header are left out of
what it writes, and put in afterwards as XML that Polars has joined.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import polars as pl
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name, xl_range
from xlsxwriter.worksheet import Worksheet

LONGEST_TEXT = 32_767
_COLUMN_STYLE = re.compile(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"')
_NOT_IN_XML = [*(code for code in range(32) if chr(code) not in "\t\n"), 0xFFFE, 0xFFFF]
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", **{chr(code): f"_x{code:04X}_" for code in _NOT_IN_XML}}


class Body(NamedTuple):
    """A sheet's rows from the second on."""

    cells: pl.DataFrame
    """Text or numbers. Each takes the format of its column in the sheet."""
    row_points: pl.Expr | None


class Book(Workbook):
    def __init__(self, file: BytesIO) -> None:
        super().__init__(file, {"in_memory": True})
        self.bodies: dict[Worksheet, Body] = {}


@contextmanager
def new_book(path: Path) -> Iterator[Book]:
    with Book(layout := BytesIO()) as book:
        yield book
    bodies = {
        f"xl/worksheets/sheet{place}.xml": book.bodies.get(sheet) for place, sheet in enumerate(book.worksheets(), 1)
    }
    with ZipFile(layout) as source, ZipFile(path, "w") as target:
        for member in source.infolist():
            content = source.read(member)
            if body := bodies.get(member.filename):
                content = _filled(content.decode(), body)
            target.writestr(member, content, ZIP_DEFLATED, compresslevel=1)


def _filled(sheet: str, body: Body) -> str:
    extent = xl_range(0, 0, body.cells.height, body.cells.width - 1)
    sheet = re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="{extent}"', sheet, count=1)
    spans = _COLUMN_STYLE.findall(sheet)
    styles = [style for first, last, style in spans for _ in range(int(first), int(last) + 1)]
    return sheet.replace("</sheetData>", f"{_rows(body, styles)}</sheetData>", 1)


def _rows(body: Body, styles: list[str]) -> str:
    number = pl.col("row number")
    height = pl.lit("") if body.row_points is None else pl.format(' ht="{}" customHeight="1"', body.row_points)
    cells = (
        pl.concat_str(pl.lit(f'<c r="{xl_col_to_name(place)}'), number, *_content(column, styles[place]))
        for place, column in enumerate(body.cells)
        if column.count()
    )
    row = pl.concat_str(
        pl.format('<row r="{}"', number), height, pl.lit(">"), *cells, pl.lit("</row>"), ignore_nulls=True
    )
    numbered = body.cells.lazy().with_row_index("row number", offset=2).with_columns(number.cast(pl.String))
    return numbered.select(row.str.join("")).collect().item()


def _content(column: pl.Series, style: str) -> list[pl.Expr]:
    """An inline string is never taken for a formula."""
    if column.dtype != pl.String:
        return [pl.lit(f'" s="{style}"><v>'), pl.col(column.name).cast(pl.String), pl.lit("</v></c>")]
    text = pl.col(column.name).str.head(LONGEST_TEXT)
    if column.str.contains(r"[&<>\x00-\x1f\uFFFE\uFFFF]|_x").any():
        text = text.str.replace_all(r"_(x[[:xdigit:]]{4}_)", "_x005F_${1}").str.replace_many(_ESCAPES)
    opening = f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">'
    return [pl.lit(opening), text, pl.lit("</t></is></c>")]
