"""What every reader gives: a header, and the cells below it as text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

import polars as pl

from ....schemas.errors import InputError
from ....schemas.inputs.limits import MAX_CELL_BYTES, MAX_COLUMNS
from ....schemas.inputs.tables import Severity

Row = tuple[int, Sequence[str]]
"""A line's number and its cells."""
BATCH_ROWS = 50_000


class UnreadableError(Exception):
    """A file cannot be read as a table. It becomes a finding, so that the other files are still checked."""

    def __init__(self, message: str, remedy: str, line: int | None = None) -> None:
        super().__init__(message)
        self.remedy, self.line = remedy, line


class EmptyError(UnreadableError):
    def __init__(self) -> None:
        super().__init__("is empty, without even a header", "Export it again. A table with no rows needs its header.")


@dataclass(frozen=True)
class Note:
    """A finding of a reader, which knows neither the table nor the file."""

    check_name: str
    message: str
    remedy: str
    line: int | None = None
    severity: Severity | None = None
    """None: whatever a faulty row of the table leads to."""
    column_name: str | None = None
    more_cases: int | None = None


@dataclass
class Unseen:
    """Where a sheet is not what it shows."""

    hidden_lines: set[int] = field(default_factory=set)
    hidden_positions: set[int] = field(default_factory=set)
    stale_lines: dict[int, list[int]] = field(default_factory=dict)
    """By position, the formulas whose stored result is probably not their value."""
    struck_lines: dict[int, list[int]] = field(default_factory=dict)
    """By position, the cells that are struck through."""
    shown_units: dict[int, str] = field(default_factory=dict)
    """By position, the text that a number format puts after the number."""
    counts_from_1904: bool = False
    is_hidden_sheet: bool = False


@dataclass
class Grid:
    form: str
    header: Sequence[str]
    cells: pl.DataFrame
    """`line`, then a text column for each header cell, named by its position."""
    titles: Sequence[Sequence[str]] = ()
    """The rows above the header, which a paged list repeats."""
    encoding: str | None = None
    typed: bool = False
    """Whether the source has number cells, written as `typed.as_text` does."""
    notes: list[Note] = field(default_factory=list)
    units: dict[int, str] = field(default_factory=dict)
    """By position, the units that a row above or below the header states."""
    unseen: Unseen = field(default_factory=Unseen)


def cell_frame(rows: Iterable[Row], width: int) -> pl.DataFrame:
    """The rows, cut or padded to `width`, with few Python objects alive at a time."""
    check_width(width)
    schema = {"line": pl.Int64} | {str(position): pl.String for position in range(width)}
    frames, rows, padding = [pl.DataFrame(schema=schema)], iter(rows), [""] * width
    while batch := [(line, *cells, *padding)[: width + 1] for line, cells in islice(rows, BATCH_ROWS)]:
        frames.append(pl.DataFrame(list(zip(*batch, strict=True)), schema=schema, orient="col"))
    return pl.concat(frames)


def check_width(width: int) -> None:
    if width > MAX_COLUMNS:
        raise UnreadableError(
            f"has {width:,} columns, and the limit is {MAX_COLUMNS:,}", "Export only the columns that are needed."
        )


def check_lengths(grid: Grid) -> None:
    """A cell's text is copied into findings, pages and workbooks."""
    for position, name in enumerate(grid.header):
        if (
            str(position) in grid.cells
            and (sizes := grid.cells[str(position)].str.len_bytes()).gt(MAX_CELL_BYTES).any()
        ):
            row = sizes.gt(MAX_CELL_BYTES).arg_true()[0]
            raise UnreadableError(
                f"has a cell of {sizes[row]:,} bytes in the column {name[:50]!r}, and the limit is {MAX_CELL_BYTES:,}",
                "Shorten it, or export without that column.",
                grid.cells["line"][row],
            )


def refuse_past(limit: int, amount: int, unit: str, what: str) -> None:
    """Stop at once if something is larger than its limit."""
    if amount > limit:
        raise InputError(f"{what} is past the limit of {limit:,} {unit}. Export only the open orders of one plant.")
