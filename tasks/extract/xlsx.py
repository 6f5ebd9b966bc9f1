"""Guards the workbook reader against the two things in an xlsx file that it takes badly.

It reads `#N/A`, and a formula that was never calculated, as blank, which would then mean a column's default. And it
allocates every cell up to the last one, so that a stray entry at XFD1048576 ends the process.
"""

import re
from io import BytesIO
from zipfile import ZipFile

from ...schemas.inputs.limits import MAX_BYTES, MAX_SHEET_CELLS
from .grid import refuse_past

ERROR_CELL = re.compile(rb'(<(?:\w+:)?c [^<>]*?\bt=)"e"')
UNCALCULATED = re.compile(rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
FILLED_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^<>/]*>')
COLUMN_PAST_Z = re.compile(rb'c r="[A-Z]{2}')


def prepared(data: bytes, file: str) -> bytes:
    """The workbook, with its errors and uncalculated formulas turned into text."""
    with ZipFile(BytesIO(data)) as archive:
        refuse_past(MAX_BYTES, sum(member.file_size for member in archive.infolist()), "bytes unpacked", file)
        changed = {}
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                sheet = archive.read(name)
                refuse_past(MAX_SHEET_CELLS, _area(sheet), "cells, up to the last filled one", f"A sheet of {file}")
                if (spelled_out := _spell_out(sheet)) != sheet:
                    changed[name] = spelled_out
        if not changed:
            return data
        with ZipFile(copy := BytesIO(), "w") as target:
            for name in archive.namelist():
                target.writestr(name, changed.get(name) or archive.read(name))
        return copy.getvalue()


def _spell_out(sheet: bytes) -> bytes:
    if b't="e"' in sheet:
        sheet = ERROR_CELL.sub(rb'\1"str"', sheet)
    if b"<f" in sheet:
        sheet = UNCALCULATED.sub(rb'<c \1 t="str"><v>#UNCALCULATED!</v></c>', sheet)
    return sheet


def _area(sheet: bytes) -> int:
    if not COLUMN_PAST_Z.search(sheet):
        return 0  # 26 columns of Excel's 1,048,576 rows are within the limit.
    rows, columns = 0, set()
    for cell in FILLED_CELL.finditer(sheet):
        rows = max(rows, int(cell[2]))
        columns.add(cell[1])
    return rows * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
