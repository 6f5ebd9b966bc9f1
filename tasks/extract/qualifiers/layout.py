"""Which of a file's columns make up each column of its table."""

import json
from collections.abc import Mapping

import polars as pl

from ....schemas.inputs.blanks import NULL_WORDS
from ....schemas.inputs.status import statuses_in
from ....schemas.names import fold
from ..grids.grid import Grid, Note
from ..grids.header import Headers

MOST_VALUES = 100_000
"""The distinct cells by which a column is judged: more than a day has seconds."""


class Layout:
    def __init__(self, grid: Grid, cells: pl.DataFrame, headers: Headers, claims: Mapping[str, list[int]]) -> None:
        self.grid, self.cells, self.headers = grid, cells, headers
        self.header = [" ".join(cell.split()) for cell in grid.header]
        self.positions = {name: found[0] for name, found in claims.items()}
        self.parts = {name: [at] for name, at in self.positions.items()}
        """The positions that each column is read from."""
        self.texts = {name: self.cell(at) for name, at in self.positions.items()}
        self.notes: list[Note] = []
        self._claimed = {at for found in claims.values() for at in found}
        self._values: dict[int, list[str]] = {}

    @property
    def ignored(self) -> list[int]:
        """The positions that hold something and are not read."""
        read = self._claimed.union(*self.parts.values())
        filled = (at for at in range(len(self.header)) if self.cells[str(at)].null_count() < self.cells.height)
        return [at for at in filled if at not in read]

    def is_dismissed(self, at: int) -> bool:
        """Whether the settings say that the column is rightly not read."""
        return self.headers.settings.ignores(self.header[at], f"{self.headers.table}.{self.header[at]}")

    def says_status(self, at: int) -> bool:
        """Such a column stays among the others in the raw table, where validation reads it."""
        return bool(statuses_in(self.headers.table, self.header[at], lambda: self.values(at), self.headers.settings))

    def cell(self, at: int) -> pl.Expr:
        return pl.col(str(at))

    def filled(self, at: int) -> pl.Expr:
        """The cell, or null if it is a word for nothing."""
        return pl.when(~self.cell(at).str.contains(f"^(?:{NULL_WORDS}|NA)$")).then(self.cell(at))

    def values(self, at: int) -> list[str]:
        """The distinct cells at a position."""
        if at not in self._values:
            distinct = self.cells.select(self.cell(at).unique(maintain_order=True)).select(self.filled(at))
            self._values[at] = distinct.to_series().drop_nulls().head(MOST_VALUES).to_list()
        return self._values[at]

    def name_at(self, at: int) -> str | None:
        return next((name for name, parts in self.parts.items() if at in parts), None)

    def find(self, header: str, near: int) -> int | None:
        """The position of a header. Of several, the first to the right of `near`."""
        found = [at for at, cell in enumerate(self.header) if fold(cell) == fold(header)]
        return min(found, key=lambda at: (at < near, abs(at - near)), default=None)

    def label(self, at: int) -> str:
        return repr(self.header[at]) if self.header[at] else f"number {at + 1}"

    def setting(self, name: str, *positions: int) -> str:
        """The line of the settings that reads a column from these positions."""
        headers = json.dumps([self.header[at] or "its header" for at in positions], ensure_ascii=False)
        return f"inputs.tables.{self.headers.table}.columns.{name} = {headers}"

    def warn(
        self,
        check_name: str,
        name: str | None,
        message: str,
        remedy: str,
        line: int | None = None,
        more: int | None = None,
    ) -> None:
        self.notes.append(Note(check_name, message, remedy, line, "warning", name, more))

    def doubt(self, at: int, name: str | None, looks_like: str, remedy: str) -> None:
        message = f"the column {self.label(at)} is ignored, but looks like {looks_like}"
        if not self.is_dismissed(at):
            self.warn("ignored_qualifier", name, message, remedy)

    def first_line(self, where: pl.Expr) -> int | None:
        lines = self.cells.filter(where)["line"]
        return lines[0] if len(lines) else None
