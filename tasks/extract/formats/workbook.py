"""Reads the sheets of xlsx, xls and ods workbooks."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from itertools import product

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ....schemas.errors import InputError
from ....schemas.inputs.units import UNITS, unit_named
from ..grids.grid import Grid, UnreadableError, Unseen
from ..grids.header import Headers, grid_from_rows
from ..grids.typed import as_text
from .detect import OLE
from .workbook_guards import prepared, xls_errors
from .workbook_views import unseen_in


class Workbook:
    def __init__(self, data: bytes, file: str) -> None:
        self._data = data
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
        for (first, column), (last, last_column) in merged:
            # A cell merged down several rows stands for each of them, and a unit for each of the columns it spans.
            if 0 <= first - top < len(rows) and 0 <= column - left < len(rows[0]):
                value = rows[first - top][column - left]
                is_unit = isinstance(value, str) and any(unit_named(value, own) for own in UNITS)
                columns = range(column - left, min((last_column if is_unit else column) - left + 1, len(rows[0])))
                for row, at in product(rows[first - top : last - top + 1], columns):
                    row[at] = value
        lines = ((number, list(map(as_text, row))) for number, row in enumerate(rows, top + 1))
        grid = grid_from_rows(lines, headers, "workbook")
        grid.typed, grid.unseen = True, self._unseen(sheet_name, left)
        return grid

    def rows(self, sheet_name: str) -> list[list[str | None]]:
        """Every cell as text, from the first row and column."""
        with _refusing_damage():
            rows = self._book.get_sheet_by_name(sheet_name).to_python(skip_empty_area=False)
        return [list(map(as_text, row)) for row in rows]

    def _unseen(self, sheet_name: str, left: int) -> Unseen:
        unseen = Unseen()
        with suppress(UnreadableError), _refusing_damage():  # The cells have been read, so an odd layout stops nothing.
            unseen = unseen_in(self._data, sheet_name)
        unseen.hidden_positions = {column - left for column in unseen.hidden_positions}
        for name in ("stale_lines", "struck_lines", "shown_units"):
            setattr(unseen, name, {column - left: found for column, found in getattr(unseen, name).items()})
        listed = self._book.sheets_metadata[self.sheet_names.index(sheet_name)]
        unseen.is_hidden_sheet = listed.visible != SheetVisibleEnum.Visible
        return unseen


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
