"""Finds a table's header among the titles, and the column that each of its cells names."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ....schemas.inputs import INPUTS
from ....schemas.inputs.mapping import own_headers
from ....schemas.inputs.units import UNITS, unit_named
from ....schemas.names import fold
from ....schemas.settings.inputs import InputSettings
from .grid import EmptyError, Grid, Row, cell_frame

SEARCHED_ROWS = 200
MAX_NAME_LETTERS = 80
MAPPED, OWN, ALIAS, DESCRIBED, VAGUE = range(5)
"""The strength of a cell's claim to a column, from the best. `start time` is vague: it may be only a time of day."""
DATE_WORDS = ("date", "day", "datum", "tarihi", "tarih")
DIGIT = re.compile("[0-9]")
DATE_FORMAT = re.compile(r"(?i)[(\[][dmyh\W]*yy[dmyhs\W]*[)\]]")
WORD_START = re.compile(r"(?<=[\s_,/-])(?=[^\s_])|(?=[(\[])|(?<=[a-z])(?=[A-Z])")


class Claim(NamedTuple):
    rank: int
    name: str
    unit: str | None = None
    """The unit that the header states."""


class Headers:
    """The names that a table's columns go by. The user's mapping wins over our name, and that over an alias."""

    def __init__(self, table: str, settings: InputSettings) -> None:
        self.table, self.settings = table, settings
        self.columns = INPUTS[table].raw_columns
        self.mapped = settings.table(table).headers
        self._known = {fold(header): claim for header, claim in sorted(self._names(), key=lambda pair: -pair[1].rank)}
        self._claims: dict[str, Claim | None] = {}

    def claim(self, cell: str) -> Claim | None:
        """The column that a cell names."""
        if cell not in self._claims:
            self._claims[cell] = self._read(cell) if len(cell.strip()) <= MAX_NAME_LETTERS or self.mapped else None
        return self._claims[cell]

    def score(self, cells: Iterable[str]) -> int:
        """How many of the table's columns a row names."""
        return len({claim.name for claim in map(self.claim, cells) if claim})

    def locate(self, rows: Sequence[Sequence[str]]) -> int:
        """The index of the header: the first row that names the most columns, or else the first of the fullest."""
        if rows and 0 < self.score(rows[0]) >= max(map(len, rows)):
            return 0
        ranks = [(score, 0 if score else sum(map(bool, row))) for row in rows for score in [self.score(row)]]
        return ranks.index(max(ranks))

    def positions(self, header: Sequence[str]) -> dict[str, list[int]]:
        """Where each named column stands. It has several positions if several cells have an equal claim."""
        claims: dict[str, list[tuple[int, int]]] = {}
        for position, claim in enumerate(map(self.claim, header)):
            if claim:
                claims.setdefault(claim.name, []).append((claim.rank, position))
        return {name: [at for rank, at in found if rank == min(found)[0]] for name, found in claims.items()}

    def _names(self) -> Iterator[tuple[str, Claim]]:
        for name, header in own_headers(self.mapped).items():
            yield header, Claim(MAPPED, name)
        for name, column in self.columns.items():
            if name in self.mapped:
                continue
            yield name, Claim(OWN, name)
            yield from ((alias, Claim(ALIAS, name)) for alias in column.aliases)
            if column.kind == "time":
                for stem in (name, *column.stems):
                    yield from ((stem + word, Claim(DESCRIBED, name)) for word in (*DATE_WORDS, "datetime"))
                yield f"{name} time", Claim(VAGUE, name)
            elif own := column.unit:
                yield from ((name.replace(own, unit), Claim(DESCRIBED, name, unit)) for unit in UNITS[own])

    def _read(self, cell: str) -> Claim | None:
        if not self.mapped and DIGIT.search(cell):
            return None  # Most cells that are asked about are data, and none of our names has a digit.
        claim = self._known.get(fold(cell)) or self._known.get(fold(DATE_FORMAT.sub("", cell)))
        if (claim and claim.rank != MAPPED) or not (claim or cell.strip()[:1].isalpha()):
            return claim
        for head, tail in _endings(cell.strip()):
            for named in [claim] if claim else self._measured(fold(head)):
                if (own := self.columns[named.name].unit) and (unit := unit_named(tail, own)):
                    return named._replace(unit=unit)
        return claim

    def _measured(self, head: str) -> Iterator[Claim]:
        """The columns that a header may name if a unit follows `head`."""
        if claim := self._known.get(head):
            yield Claim(MAPPED if claim.rank == MAPPED else DESCRIBED, claim.name)
        for name, column in self.columns.items():
            if name not in self.mapped and head in map(fold, column.stems):
                yield Claim(DESCRIBED, name)


def _endings(cell: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a header into a name and a unit. A bare `to` ends a range, although it is SAP's tonne."""
    cuts = (0, *(found.start() for found in WORD_START.finditer(cell)))
    return ((cell[:at], cell[at:]) for at in cuts if cell[at:].lower() != "to")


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
