"""Reads a plan that stands alone: plan.csv, plan.xlsx, or a planner's own file."""

import re
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import polars as pl

from ...schemas.errors import InputError
from ...schemas.inputs.limits import MAX_BYTES
from ...schemas.names import fold
from ...schemas.settings.inputs import InputSettings
from ...sql.runner import Tables
from .find.files import read_plain_file
from .find.folder import one_file
from .formats.detect import is_workbook
from .formats.workbook import Workbook
from .grids.grid import UnreadableError, refuse_past
from .grids.header import Headers
from .grids.typed import grid_from_frame
from .raw import unread
from .raw.layer import Part, RawLayer

TABLE = "current_plan"
SHEETS = (("drawing", "bunching"), ("plan",), ("currentplan",))
"""The sheets that hold a workbook's plan, in order of preference."""
NEEDED = {"order_id", "machine_id", "start"}
UNEDITED = "Unedited"
ORDER_SHEETS = ("Orders", "Snapshot orders")
"""The orders as a planner may edit them, and as the snapshot had them."""
EDITS, HOW_TO = "Edits", "How to edit"
"""The sheet that lists the planner's edits, and the one that begins with the workbook's caption."""
CAPTION = re.compile(r"(?P<kind>\w+).* as of .*, run (?P<run_id>\S+)")


class Written(NamedTuple):
    run_id: str
    is_scenario: bool


def written_by(path: Path) -> Written | None:
    """The run that a plan.xlsx shows. None for any other file."""
    caption = CAPTION.fullmatch(next((cell or "" for row in _rows(path, HOW_TO) or () for cell in row), ""))
    return Written(caption["run_id"], caption["kind"] == "Scenario") if caption else None


def own_sheet(path: Path, sheet: str) -> dict[int, dict[str | None, str | None]] | None:
    """By line, the rows of a sheet of plan.xlsx that are not blank, each by its headings. None if there is none."""
    if not (rows := _rows(path, sheet)):
        return None
    return {line: dict(zip(rows[0], row, strict=True)) for line, row in enumerate(rows[1:], 2) if any(row)}


def _rows(path: Path, sheet: str) -> list[list[str | None]] | None:
    book = _workbook(path)
    try:
        return book.rows(sheet) if book and {sheet, UNEDITED} <= set(book.sheet_names) else None
    except UnreadableError as error:
        raise InputError(f"{path.name} {error}. {error.remedy}") from None


def extract_plan(path: Path | pl.DataFrame, settings: InputSettings) -> Tables:
    """Raw tables with the plan as `raw.current_plan`. It may have the ERP's headers, or be one of our own."""
    raw = _read_plan(path, settings)
    if "mapped_column_absent" in raw["raw.findings"]["check_name"] or raw["raw.files"]["form"].has_nulls():
        own = _read_plan(path, settings.model_copy(update={"tables": {}}))
        if set(" ".join(own["raw.files"]["column_names"]).split()) >= NEEDED:
            return own
    return raw


def _read_plan(path: Path | pl.DataFrame, settings: InputSettings) -> Tables:
    raw = RawLayer(settings)
    if not isinstance(path, Path):
        raw.add(Part(TABLE, "plan", lambda _: grid_from_frame(path, "frame")))
    elif book := _workbook(path):
        return _read_sheets(book, path, _plan_sheets(book, Headers(TABLE, settings)), settings)
    else:
        raw.add(Part(TABLE, path.name, partial(read_plain_file, one_file(path), settings)))
    return _tables(raw)


def extract_unedited_plan(path: Path, settings: InputSettings) -> Tables | None:
    book = _workbook(path)
    return _read_sheets(book, path, [UNEDITED], settings) if book and UNEDITED in book.sheet_names else None


def extract_order_sheets(path: Path, settings: InputSettings) -> list[Tables]:
    """Raw tables for each of `ORDER_SHEETS`, with the sheet as `raw.orders`. Only plan.xlsx has them."""
    book = _workbook(path)
    if not book or not set(ORDER_SHEETS) <= set(book.sheet_names):
        return []
    return [_read_sheets(book, path, [sheet], settings, "orders") for sheet in ORDER_SHEETS]


def _workbook(path: Path) -> Workbook | None:
    if not path.is_file():
        raise InputError(f"{path} is not a file. Give a plan such as plan.csv or plan.xlsx.")
    file = one_file(path)
    refuse_past(MAX_BYTES, file.size, "bytes", file.name)
    try:
        return Workbook(file.read(-1), file.name) if is_workbook(file.read(8)) else None
    except UnreadableError as error:
        raise InputError(f"{file.name} {error}. {error.remedy}") from None


def _read_sheets(book: Workbook, path: Path, sheets: list[str], settings: InputSettings, table: str = TABLE) -> Tables:
    raw = RawLayer(settings)
    for sheet in sheets:
        raw.add(Part(table, f"{path.name}[{sheet}]", partial(book.read, sheet)))
    return _tables(raw)


def _tables(raw: RawLayer) -> Tables:
    """A plan has more columns than are read. A planner may filter its rows, and its unedited copy is hidden."""
    tables, check_name = raw.tables(), pl.col("check_name")
    findings = tables["raw.findings"].filter(check_name != unread.CHECK, ~check_name.str.starts_with("hidden_"))
    return {**tables, "raw.findings": findings}


def _plan_sheets(book: Workbook, headers: Headers) -> list[str]:
    for names in SHEETS:
        if sheets := [sheet for sheet in book.sheet_names if fold(sheet) in names]:
            return sheets
    sheets = []
    for sheet in book.sheet_names:
        with suppress(UnreadableError):
            if headers.positions(book.read(sheet, headers).header).keys() >= NEEDED:
                sheets.append(sheet)
    return sheets or book.sheet_names[:1]
