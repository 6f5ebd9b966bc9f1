"""Finds the file or the sheet that holds each table."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath

from ....schemas.errors import InputError
from ....schemas.inputs import INPUTS
from ....schemas.inputs.limits import MAX_BYTES
from ....schemas.settings.inputs import InputSettings
from ..formats.detect import is_workbook, read_file
from ..formats.workbook import Workbook
from ..grids.grid import Grid, Note, UnreadableError, refuse_past
from ..grids.header import Headers
from ..raw.layer import Part, RawLayer
from .folder import File, list_files
from .naming import table_named
from .unread import unread_files

WORKBOOK_SUFFIXES = {".xlsx", ".xlsm", ".xls", ".ods"}


def read_files(path: Path, settings: InputSettings, raw: RawLayer) -> None:
    files = _outermost(list_files(path), settings)
    read = [file for file in files if len(files) == 1 or _may_hold_tables(file, settings)]
    refuse_past(MAX_BYTES, sum(file.size for file in read), "bytes", f"The snapshot {path}")

    parts: dict[str, list[Part]] = {table: [] for table in INPUTS}
    unused = {file.name: file.stem for file in files if not table_named(file.stem, settings)}
    for file in read:
        try:
            for part in _parts(file, settings, unused):
                parts[part.table].append(part)
        except UnreadableError as error:
            if table := table_named(file.stem, settings):
                parts[table].append(Part(table, file.name, partial(_fail, error)))
            elif len(read) == 1:
                raise InputError(f"{file.name} {error}. {error.remedy}") from None
            elif not settings.ignores(file.name, unused.pop(file.name, file.stem)):
                raw.note(None, file.name, Note("unreadable_file", f"the file {error}", error.remedy))
    if not any(parts.values()):
        seen = f"It holds {', '.join(list(unused)[:8])}" if unused else "It holds no files"
        raise InputError(f"{path} has no file or sheet named after a table ({', '.join(INPUTS)}). {seen}.")
    for table, found in parts.items():
        _add_table(table, found, raw)
    for unread in unread_files(unused, [table for table in INPUTS if not parts[table]], settings):
        raw.note(*unread)


def _outermost(files: list[File], settings: InputSettings) -> list[File]:
    """A zip may wrap the snapshot in a folder, and hold older ones in folders below."""
    depths = [len(PurePosixPath(file.name).parts) for file in files]
    top = min((d for d, file in zip(depths, files, strict=True) if _may_hold_tables(file, settings)), default=None)
    return [file for depth, file in zip(depths, files, strict=True) if top in (None, depth)]


def _may_hold_tables(file: File, settings: InputSettings) -> bool:
    return bool(table_named(file.stem, settings)) or Path(file.name).suffix.lower() in WORKBOOK_SUFFIXES


def _parts(file: File, settings: InputSettings, unused: dict[str, str]) -> Iterator[Part]:
    table = table_named(file.stem, settings)
    if not is_workbook(file.read(8)):
        if table:
            yield Part(table, file.name, partial(read_plain_file, file, settings))
        elif not file.size:
            raise UnreadableError("is empty", "Export or copy it again.")
        return
    book = Workbook(file.read(-1), file.name)
    sheets = {sheet: table_named(sheet, settings) for sheet in book.sheet_names}
    # `orders.xlsx` holds the orders, whatever its sheets are called. But `snapshot.xlsx` may hold every table.
    if table and not (table == "snapshot" and "orders" in sheets.values()) and table not in sheets.values():
        yield Part(table, file.name, partial(_only_sheet, book, file.name, unused))
        return
    if any(sheets.values()):
        unused.pop(file.name, None)
    for sheet, named in sheets.items():
        if named:
            yield Part(named, f"{file.name}[{sheet}]", partial(book.read, sheet))
        else:
            unused[f"{file.name}[{sheet}]"] = sheet


def read_plain_file(file: File, settings: InputSettings, headers: Headers) -> Grid:
    return read_file(file.read(-1), file.name, headers, settings.encoding)


def _only_sheet(book: Workbook, file: str, unused: dict[str, str], headers: Headers) -> Grid:
    if len(book.sheet_names) == 1:
        return book.read(book.sheet_names[0], headers)
    grids = {}
    for sheet in book.sheet_names:
        with suppress(UnreadableError):
            grids[sheet] = book.read(sheet, headers)
    scores = [headers.score(grid.header) for grid in grids.values()]
    if not grids or scores.count(max(scores)) > 1:
        raise UnreadableError("has no one sheet that holds the table", f"Name the right sheet {headers.table}.")
    grid = grids.pop(list(grids)[scores.index(max(scores))])
    unused |= {f"{file}[{sheet}]": sheet for sheet in grids}
    return grid


def _fail(error: UnreadableError, _: Headers) -> Grid:
    raise error


def _add_table(table: str, parts: list[Part], raw: RawLayer) -> None:
    if len(parts) == 1:
        raw.add(parts[0])
    elif parts:
        message = f"{' and '.join(part.file for part in parts)} each hold the table {table}"
        remedy = "If each holds some of the rows, put them all in one. If one is an old copy, move it away."
        raw.refuse(table, parts[0].file, Note("two_files", message, remedy, severity="error"))
