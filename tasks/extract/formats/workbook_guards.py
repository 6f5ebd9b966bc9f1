"""Guards the workbook reader against the two things that it takes badly.

It reads `#N/A`, and a formula that was never calculated, as blank, which would then mean a column's default. And it
allocates every cell up to the last one, so that a stray entry at XFD1048576 ends the process.
"""

import re
from collections.abc import Iterator
from io import BytesIO, StringIO
from zipfile import ZipFile

import xlrd

from ....schemas.inputs.limits import MAX_BYTES
from ..grids.grid import UnreadableError, refuse_past
from .workbook_size import check_size

NO_RESULT = "#UNCALCULATED!"
ERROR_CELL = re.compile(rb'(<(?:\w+:)?c [^<>]*?\bt=)"e"')
ODS_ERROR_VALUE = re.compile(rb'(?: office:string-value="")? calcext:value-type="error"')
# Under t="str", an empty value is the result "".
UNCALCULATED = re.compile(
    rb'<((?:\w+:)?)c (?=[^<>]*?\b(r="\w+"))(?P<text>(?=[^<>]*t="str"))?+[^<>/]*>\s*<\1f\b[^<>]*?(?:/>|>[^<]*</\1f>)\s*'
    rb"(?(text)|(?:<\1v ?/>|<\1v></\1v>)?)\s*</\1c>"
)
ODS_UNCALCULATED = re.compile(
    rb"<table:table-cell(?![^<>]*value-type)[^<>]* table:formula=[^<>]*(?:/>|></table:table-cell>)"
)


def prepared(data: bytes, file: str) -> bytes:
    """An xlsx or ods workbook, with its errors and uncalculated formulas turned into text."""
    with ZipFile(BytesIO(data)) as archive:
        refuse_past(MAX_BYTES, sum(member.file_size for member in archive.infolist()), "bytes unpacked", file)
        if "xl/workbook.bin" in archive.namelist():
            raise UnreadableError("is a binary workbook (xlsb)", "Save it as xlsx.")
        changed = {}
        for name in archive.namelist():
            if name == "content.xml" or ("worksheets/" in name and name.endswith(".xml")):
                sheet = archive.read(name)
                check_size(sheet, name, file)
                if (spelled_out := _spell_out(sheet)) != sheet:
                    changed[name] = spelled_out
        if not changed:
            return data
        with ZipFile(copy := BytesIO(), "w") as target:
            for name in archive.namelist():
                target.writestr(name, changed.get(name) or archive.read(name))
        return copy.getvalue()


def xls_errors(data: bytes, sheet_name: str) -> Iterator[tuple[int, int, str]]:
    """The row, the column and the text of each error in a sheet of an xls workbook."""
    with xlrd.open_workbook(file_contents=data, on_demand=True, logfile=StringIO()) as book:
        sheet = book.sheet_by_name(sheet_name)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    yield row, column, xlrd.error_text_from_code.get(int(sheet.cell_value(row, column)), "#N/A")


def _spell_out(sheet: bytes) -> bytes:
    if b't="e"' in sheet:
        sheet = ERROR_CELL.sub(rb'\1"str"', sheet)
    if b'value-type="error"' in sheet:
        sheet = ODS_ERROR_VALUE.sub(b"", sheet)
    if b"f>" in sheet or b"<f " in sheet:
        sheet = UNCALCULATED.sub(rb'<\1c \2 t="str"><\1v>%b</\1v></\1c>' % NO_RESULT.encode(), sheet)
    if b"table:formula" in sheet:
        cell = b'<table:table-cell office:value-type="string"><text:p>%b</text:p></table:table-cell>'
        sheet = ODS_UNCALCULATED.sub(cell % NO_RESULT.encode(), sheet)
    return sheet
