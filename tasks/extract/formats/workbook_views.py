"""Looks into xlsx, ods and xls workbooks for what their reader leaves out. Rows count from 1, and columns from 0."""

import re
import struct
from collections.abc import Iterator
from io import BytesIO, StringIO
from typing import Any
from zipfile import ZipFile

import xlrd
from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]
from xlrd.compdoc import CompDoc

from ....schemas.inputs.limits import MAX_COLUMNS
from ..grids.grid import Unseen
from .detect import OLE
from .workbook_size import column_number
from .workbook_styles import note_styles

HIDDEN = rb"""\b(?:hidden=["'](?:1|true)|(?:ht|width)=["']0(?:\.0*)?["'])"""
ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
COLUMN = re.compile(rb"<(?:\w+:)?col\b([^<>]*)>")
FORMULA = re.compile(
    rb'<(?:\w+:)?c\b[^<>]*?\br="([A-Z]+)(\d+)"[^<>/]*>\s*<(?:\w+:)?f\b[^<>]*?(?:/>|>[^<]*</[^<>]+>)\s*<(?:\w+:)?v>([^<]+)<'
)
ODS_ROWS = 2**20
BIFF_START, BIFF_FORMULA, BIFF_CALCULATED_BY = 0x0809, 0x0006, 0x01C1
BIFF_NO_RESULT = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")


def unseen_in(data: bytes, sheet_name: str) -> Unseen:
    if data.startswith(OLE):
        return _in_xls(data, sheet_name)
    with ZipFile(BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _in_ods(archive.read("content.xml"), sheet_name)
        return _in_xlsx(archive, sheet_name)


def _in_xlsx(archive: ZipFile, sheet_name: str) -> Unseen:
    members = {name.lower().rpartition("/")[2]: name for name in archive.namelist()}
    book = archive.read(members["workbook.xml"])
    listed = next(sheet for sheet in _tree(book).iter("{*}sheet") if sheet.get("name") == sheet_name)
    links = _tree(archive.read(members["workbook.xml.rels"]))
    target = next(link.get("Target") for link in links.iter("{*}Relationship") if link.get("Id") == _of(listed, "id"))
    sheet = archive.read(members[target.lower().rpartition("/")[2]])
    unseen = Unseen(counts_from_1904=bool(re.search(rb'date1904="(?:1|true)"', book)))
    if re.search(HIDDEN, sheet):
        line = 0
        for row in ROW.findall(sheet):
            line = _number(row, b"r") or line + 1
            unseen.hidden_lines.update([line] if re.search(HIDDEN, row) else [])
        for column in filter(re.compile(HIDDEN).search, COLUMN.findall(sheet)):
            unseen.hidden_positions.update(
                range(_number(column, b"min") - 1, min(_number(column, b"max"), MAX_COLUMNS))
            )
    if "styles.xml" in members:
        note_styles(unseen, _tree(archive.read(members["styles.xml"])), sheet)
    # A library asks for a calculation on loading, and stores 0 meanwhile. Excel says so if it saved without one.
    is_from_library = re.search(rb'fullCalcOnLoad="(?:1|true)"', book) or b"<calcPr" not in book
    is_unfinished = re.search(rb'calcCompleted="(?:0|false)"|calcOnSave="(?:0|false)"', book)
    if (is_from_library or is_unfinished) and re.search(rb"<(?:\w+:)?f[ >]", sheet):
        results: dict[int, dict[int, bytes]] = {}
        for letters, line, result in FORMULA.findall(sheet):
            results.setdefault(column_number(letters) - 1, {})[int(line)] = result
        stale = (at for at, own in results.items() if is_unfinished or set(own.values()) <= {b"0", b"0.0"})
        unseen.stale_lines = {at: list(results[at]) for at in stale}
    return unseen


def _tree(xml: bytes) -> Any:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, recover=True, huge_tree=True))


def _of(element: Any, attribute: str) -> str | None:
    """An attribute in any namespace."""
    return next((value for name, value in element.items() if _local(name) == attribute), None)


def _local(name: object) -> str:
    return re.split("[}:]", str(name))[-1]


def _number(attributes: bytes, name: bytes) -> int:
    found = re.search(rb"""\b%b=["'](\d+)""" % name, attributes)
    return int(found[1]) if found else 0


def _in_ods(content: bytes, sheet_name: str) -> Unseen:
    unseen = Unseen(counts_from_1904=bool(re.search(rb'null-date [^<>]*"1904-01-01', content)))
    if not re.search(rb'visibility="(?:collapse|filter)"', content):
        return unseen
    sheet = next(
        node for node in _tree(content).iter() if _local(node.tag) == "table" and _of(node, "name") == sheet_name
    )
    for kind, hidden, at in (("row", unseen.hidden_lines, 1), ("column", unseen.hidden_positions, 0)):
        for node in (node for node in sheet.iter() if _local(node.tag) == f"table-{kind}"):
            first, at = at, min(at + int(_of(node, f"number-{kind}s-repeated") or 1), ODS_ROWS)
            hidden.update(range(first, at) if _of(node, "visibility") in ("collapse", "filter") else ())
    return unseen


def _in_xls(data: bytes, sheet_name: str) -> Unseen:
    with xlrd.open_workbook(file_contents=data, on_demand=True, formatting_info=True, logfile=StringIO()) as book:
        sheet = book.sheet_by_name(sheet_name)
        unseen = Unseen(
            hidden_lines={row + 1 for row, shown in sheet.rowinfo_map.items() if shown.hidden},
            hidden_positions={column for column, shown in sheet.colinfo_map.items() if shown.hidden},
            counts_from_1904=book.datemode == 1,
        )
        number = book.sheet_names().index(sheet_name)
    for row, column in _uncalculated_in_xls(data, number):
        unseen.stale_lines.setdefault(column, []).append(row + 1)
    return unseen


def _uncalculated_in_xls(data: bytes, sheet_number: int) -> Iterator[tuple[int, int]]:
    """The formulas with a blank or zero result, unless a spreadsheet program has calculated the workbook."""
    stream = CompDoc(data, logfile=StringIO()).get_named_stream("Workbook") or b""
    at, sheet = 0, -2  # The workbook's own records come before the first sheet's.
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        sheet += kind == BIFF_START
        if kind == BIFF_CALCULATED_BY:
            return
        if kind == BIFF_FORMULA and sheet == sheet_number and stream[at + 10 : at + 18] in BIFF_NO_RESULT:
            yield struct.unpack_from("<HH", stream, at + 4)
        at += 4 + size
