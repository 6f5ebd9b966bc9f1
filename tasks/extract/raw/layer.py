"""Turns what the readers found into the raw tables."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict, dataclass

import polars as pl

from ....schemas.inputs import INPUTS, MODELS, empty
from ....schemas.settings.inputs import InputSettings
from ....sql.runner import Tables
from ..grids.grid import EmptyError, Grid, Note, UnreadableError, check_lengths, refuse_past
from ..grids.header import Headers
from ..grids.typed import STORED_FRACTION
from ..qualifiers import Layout, qualify
from .matrix import MATRIX_HINT, as_list
from .noise import data_rows
from .rule_headers import with_own_headers
from .stacked import with_whole_header
from .unread import unread_notes
from .unseen import on_the_usual_calendar, unseen_notes

MAX_NOTES = 10_000
NOTHING = pl.lit(None, pl.String)


@dataclass(frozen=True)
class Part:
    """A file, a sheet or a query that holds a table."""

    table: str
    file: str
    read: Callable[[Headers], Grid]


class RawLayer:
    """Collects the raw tables, `raw.files` and `raw.findings`."""

    def __init__(self, settings: InputSettings) -> None:
        self._settings = settings
        self._rows: dict[str, list[pl.DataFrame]] = {table: [] for table in INPUTS}
        self._files: list[dict[str, object]] = []
        self._findings: list[dict[str, object]] = []

    def add(self, part: Part) -> None:
        """Read a part. If it is unreadable, that is a finding."""
        headers = Headers(part.table, self._settings)
        try:
            grid = part.read(headers)
            self._add_grid(part, grid, headers)
        except UnreadableError as error:
            severity = "warning" if isinstance(error, EmptyError) and INPUTS[part.table].optional else "error"
            note = Note("unreadable_file", f"the file {error}", error.remedy, error.line, severity)
            self.refuse(part.table, part.file, note)

    def refuse(self, table: str, file: str, note: Note) -> None:
        """Record a table that is there, but cannot be used."""
        self.note(table, file, note)
        self._files.append({"table_name": table, "file": file, "column_names": "", "row_count": 0, "content_hash": ""})

    def note(self, table: str | None, file: str | None, note: Note) -> None:
        severity = note.severity or (INPUTS[table].row_fault if table else "warning")
        if table == "current_plan" and severity != "note":
            severity = "warning"  # A run can do without it.
        self._findings.append(asdict(note) | {"severity": severity, "table_name": table, "file": file})

    def tables(self) -> Tables:
        tables = {
            f"raw.{table}": pl.concat(frames) if frames else empty(MODELS[f"raw.{table}"])
            for table, frames in self._rows.items()
        }
        for name, rows in (("raw.files", self._files), ("raw.findings", self._findings)):
            tables[name] = pl.DataFrame(rows, schema=empty(MODELS[name]).schema)
        return tables

    def _add_grid(self, part: Part, grid: Grid, headers: Headers) -> None:
        refuse_past(INPUTS[part.table].max_rows, grid.cells.height, "rows", part.file)
        check_lengths(grid)
        if part.table == "changeovers":
            grid = with_own_headers(as_list(grid, headers), headers)
        layout, decimal_mark = _laid_out(with_whole_header(grid, headers), headers)
        ignored = _ignored(layout)
        others = (
            pl.struct(cell.alias(name) for name, cell in ignored.items()).struct.json_encode() if ignored else NOTHING
        )
        rows = layout.cells.select(
            pl.lit(part.file).alias("file"),
            "line",
            *(layout.texts.get(name, NOTHING).alias(name) for name in headers.columns),
            others.alias("other_columns"),
        )
        self._rows[part.table].append(rows)
        unread = [name for name, at in zip(ignored, layout.ignored, strict=True) if not layout.says_status(at)]
        read_from = {name: [layout.header[at] for at in parts] for name, parts in layout.parts.items()}
        self._files.append(
            {
                "table_name": part.table,
                "file": part.file,
                "form": grid.form,
                "encoding": grid.encoding,
                "decimal_mark": decimal_mark,
                "column_names": " ".join(layout.positions),
                "row_count": rows.height,
                "content_hash": _content_hash(rows),
                "headers": json.dumps(read_from, ensure_ascii=False),
                "ignored_columns": json.dumps(unread, ensure_ascii=False),
            }
        )
        for note in (*layout.notes, *unread_notes(layout), *unseen_notes(layout), *_notes_on_data(grid.notes, rows)):
            self.note(part.table, part.file, note)


def _laid_out(grid: Grid, headers: Headers) -> tuple[Layout, str | None]:
    """The grid's data with each column found, and its decimal mark if it stores numbers."""
    claims = headers.positions(grid.header)
    if not claims:
        seen = ", ".join(cell.strip() for cell in grid.header if cell.strip())[:200]
        raise UnreadableError(
            f"has no header that names a column of {headers.table}; the likeliest row reads {seen!r}",
            f"Add the header, or name your own in inputs.tables.{headers.table}.columns."
            + MATRIX_HINT * (headers.table == "changeovers"),
        )
    cells, decimal_mark = data_rows(grid, headers.table, {name: found[0] for name, found in claims.items()}), None
    claims = _without_idle_stand_ins(claims, cells, headers)
    for name, found in claims.items():
        if not all(cells[str(found[0])].equals(cells[str(other)]) for other in found[1:]):
            hint = f" Call one that holds the time of day `{name} time`." * (headers.columns[name].kind == "time")
            raise UnreadableError(
                f"has {len(found)} different columns for {name}", f"Rename all but the right one.{hint}"
            )
    if grid.typed:
        numbers = [str(at[0]) for name, at in claims.items() if name == "job" or headers.columns[name].numeric]
        cells, decimal_mark = _without_exponents(cells, numbers)
    layout = Layout(grid, cells, headers, claims)
    qualify(layout)
    on_the_usual_calendar(layout)
    return layout, decimal_mark


def _without_idle_stand_ins(
    claims: dict[str, list[int]], cells: pl.DataFrame, headers: Headers
) -> dict[str, list[int]]:
    """Beside a filled `spool_count`, a `quantity` is not needed, and may be that of anything."""
    filled = {name for name, found in claims.items() if not cells[str(found[0])].has_nulls()}
    idle = {name for name, stand_in in INPUTS[headers.table].stand_ins.items() if filled >= set(stand_in.parts)}
    return {name: found for name, found in claims.items() if name not in idle or name in headers.mapped}


def _notes_on_data(notes: list[Note], rows: pl.DataFrame) -> list[Note]:
    """Without those on titles and totals, which need not fit the columns."""
    lines = set(rows["line"]) if notes else set()
    notes = [note for note in notes if note.line in lines or note.check_name == "guessed_encoding"]
    return [note for at, note in enumerate(notes) if at < MAX_NOTES or note.severity != "warning"]


def _without_exponents(cells: pl.DataFrame, numbers: list[str]) -> tuple[pl.DataFrame, str | None]:
    """The cells without the exponents that `as_text` added, unless a number in a text cell makes them needed."""
    written = [pl.col(at).str.contains("[.,]") & ~pl.col(at).str.contains("[eE]-?[0-9]") for at in numbers]
    mixed = cells.select(pl.any_horizontal(False, *written).any()).item()
    plain = pl.exclude("line", *(numbers if mixed else ()))
    return cells.with_columns(plain.str.replace(STORED_FRACTION, "${1}")), None if mixed else "."


def _ignored(layout: Layout) -> dict[str, pl.Expr]:
    """The ignored columns, each under a name of its own."""
    others: dict[str, pl.Expr] = {}
    for at in layout.ignored:
        name = layout.grid.header[at].strip()
        others[name if name and name not in others else f"{name}#{at + 1}"] = layout.cell(at)
    return others


def _content_hash(rows: pl.DataFrame) -> str:
    """Of the cells, so that a workbook that was only saved again is the same snapshot."""
    digest = hashlib.sha256()
    for batch in rows.drop("file", "line").iter_slices(200_000):
        digest.update(batch.write_csv(include_header=False).encode())
    return digest.hexdigest()
