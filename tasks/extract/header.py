"""Finds a table's header among the titles, and the column that each of its cells names."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice

from ...schemas.inputs import INPUTS
from ...schemas.names import fold, nearest
from ...schemas.settings.inputs import InputSettings
from .grid import EmptyError, Grid, Note, Row, cell_frame

SEARCHED_ROWS = 200
MAPPED, OWN, ALIAS = range(3)


class Headers:
    """The names that a table's columns go by. The user's mapping wins over our name, and that over an alias."""

    def __init__(self, table: str, settings: InputSettings) -> None:
        self.table = table
        self.columns = INPUTS[table].raw_columns
        self.mapped = settings.table(table).columns
        unmapped = [name for name in self.columns if name not in self.mapped]
        self._known = (
            {fold(alias): (name, ALIAS) for name in unmapped for alias in self.columns[name].aliases}
            | {fold(name): (name, OWN) for name in unmapped}
            | {fold(header): (name, MAPPED) for name, header in self.mapped.items()}
        )

    def score(self, cells: Iterable[str]) -> int:
        """How many of the table's columns a row names."""
        return len({self._known[key][0] for key in map(fold, cells) if key in self._known})

    def locate(self, rows: Sequence[Sequence[str]]) -> int:
        """The index of the header: the first row that names the most columns, or else the first of the fullest."""
        ranks = [(score, 0 if score else sum(map(bool, row))) for row in rows for score in [self.score(row)]]
        return ranks.index(max(ranks))

    def positions(self, header: Sequence[str]) -> dict[str, list[int]]:
        """Where each named column stands. It has several positions if several cells have an equal claim."""
        claims: dict[str, list[tuple[int, int]]] = {}
        for position, key in enumerate(map(fold, header)):
            if key in self._known:
                name, rank = self._known[key]
                claims.setdefault(name, []).append((rank, position))
        return {name: [at for rank, at in found if rank == min(found)[0]] for name, found in claims.items()}

    def doubts(self, header: Sequence[str]) -> list[Note]:
        """Columns that the user seems to have meant, and whose default would otherwise apply in silence."""
        found = self.positions(header)
        absent = [name for name in self.columns if name not in found]
        remedy = f"Correct the header, or name it in inputs.tables.{self.table}.columns."
        notes = [
            Note("mapped_column_absent", f"no header reads {self.mapped[name]!r}", remedy, None, "error", name)
            for name in absent
            if name in self.mapped
        ]
        unmapped = [name for name in absent if name not in self.mapped]
        for cell in header:
            if fold(cell) not in self._known and (name := _meant(cell, unmapped)):
                message = f"the column {cell.strip()!r} is ignored, but looks like {name}"
                notes.append(Note("similar_header", message, remedy, None, "warning", name))
        return notes


def _meant(cell: str, names: Sequence[str]) -> str | None:
    return nearest(cell.partition("(")[0].partition("[")[0], names)


def grid_from_rows(rows: Iterable[Row], headers: Headers, form: str) -> Grid:
    """The table in rows whose cells are already apart, as in a sheet."""
    filled = (row for row in rows if any(row[1]))
    first = list(islice(filled, SEARCHED_ROWS))
    if not first:
        raise EmptyError
    index = headers.locate([cells for _, cells in first])
    header = first[index][1]
    cells = cell_frame(chain(first[index + 1 :], filled), len(header))
    return Grid(form, header, cells, titles=[title for _, title in first[:index]])
