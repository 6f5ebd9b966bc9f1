"""Reads the sheets of xlsx, xls and ods workbooks."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from python_calamine import CalamineWorkbook

from ...schemas.errors import InputError
from .forms import OLE
from .grid import Grid, UnreadableError
from .header import Headers, grid_from_rows
from .typed import as_text
from .workbook_guards import prepared, xls_errors


class Workbook:
    def __init__(self, data: bytes, file: str) -> None:
        self._xls = data if data.startswith(OLE) else None
        with _refusing_damage():
            self._book = CalamineWorkbook.from_filelike(BytesIO(self._xls or prepared(data, file)))
        self.sheet_names = self._book.sheet_names

    def read(self, sheet_name: str, headers: Headers) -> Grid:
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(sheet_name)
            rows = sheet.to_python(skip_empty_area=True)
            merged = sheet.merged_cell_ranges or []
            top, left = sheet.start or (0, 0)
            for row, column, error in xls_errors(self._xls, sheet_name) if self._xls else ():
                rows[row - top][column - left] = error
        for (first, column), (last, _) in merged:
            # A cell merged down several rows stands for each of them, but only the first holds the value.
            if 0 <= first - top < len(rows) and 0 <= column - left < len(rows[0]):
                for row in rows[first - top + 1 : last - top + 1]:
                    row[column - left] = rows[first - top][column - left]
        lines = ((number, list(map(as_text, row))) for number, row in enumerate(rows, top + 1))
        grid = grid_from_rows(lines, headers, "workbook")
        grid.typed = True
        return grid


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, UnreadableError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the Rust reader is no Exception.
        raise UnreadableError(
            f"cannot be opened as a workbook: {error}", "Save it again as xlsx, without a password."
        ) from None
