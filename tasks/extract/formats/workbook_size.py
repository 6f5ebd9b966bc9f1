"""Measures a sheet before it is read. The reader allocates every cell up to the last filled one, blank or not."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ....schemas.errors import InputError
from ....schemas.inputs.limits import MAX_BYTES, MAX_SHEET_CELLS, MAX_SPARSE_CELLS, SPARSE_SHARE
from ..grids.grid import refuse_past

XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Z]+)(\d+)["'][^<>/]*>""")
ODS_TAG = re.compile(rb"<(/?)table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d+)""")
ODS_FILLED = re.compile(rb"office:[\w-]*value|table:formula")


class Extent(NamedTuple):
    rows: int
    columns: int
    written: int
    """The cells that the file spells out."""
    repeated_bytes: int = 0


def check_size(xml: bytes, member: str, file: str) -> None:
    for extent in _ods_sheets(xml) if member == "content.xml" else [_xlsx_sheet(xml)]:
        area = extent.rows * extent.columns
        if area > MAX_SPARSE_CELLS and extent.written < SPARSE_SHARE * area:
            raise InputError(
                f"A sheet of {file} reaches to row {extent.rows:,} and column {extent.columns:,}, and is past the "
                f"limit of {MAX_SPARSE_CELLS:,} cells for one that is nearly blank. Delete the stray cells out there."
            )
        refuse_past(MAX_SHEET_CELLS, area, "cells, up to the last filled one", f"A sheet of {file}")
        refuse_past(MAX_BYTES, extent.repeated_bytes, "bytes unpacked", file)


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _xlsx_sheet(xml: bytes) -> Extent:
    if not re.search(rb"""\sr=["'](?:[A-Z]{2}|[A-Z]\d{6})""", xml):
        return Extent(0, 0, 0)  # Within Z99999, and not worth a look at each cell.
    rows, columns, written = 0, set(), 0
    for cell in XLSX_CELL.finditer(xml):
        rows, written = max(rows, int(cell[2])), written + 1
        columns.add(cell[1])
    return Extent(rows, max(map(column_number, columns), default=0), written)


def _ods_sheets(xml: bytes) -> Iterator[Extent]:
    """Rows and cells have no address there, but a count of repeats."""
    extent, row, column, copies, opened = Extent(0, 0, 0), 0, 0, 1, None
    for tag in ODS_TAG.finditer(xml):
        is_end, name, attributes = tag.groups()
        repeats = int(found[1]) if (found := ODS_REPEATS.search(attributes)) else 1
        if opened:
            start, cells = opened
            size = extent.repeated_bytes + (tag.start() - start) * (cells - 1)
            extent, opened = Extent(row, max(extent.columns, column), extent.written + 1, size), None
        if name == b"table":
            yield extent
            extent, row = Extent(0, 0, 0), 0
        elif not is_end and name == b"table-row":
            row, column, copies = row + repeats, 0, repeats
        elif not is_end:
            column += repeats
            opened = (tag.start(), copies * repeats) if ODS_FILLED.search(attributes) else None
    yield extent
