"""Finds the columns of a changeover rule that a plant heads in its own way: `from setup` and `to setup`, `allowed`."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ....schemas.names import fold
from ..grids.grid import Grid
from ..grids.header import Headers
from ..qualifiers.marks import NO, YES
from .matrix import SIDES, attribute_in

OPPOSITES = (("from", "to"), ("previous", "next"), ("prev", "next"), ("before", "after"), ("old", "new"))
NO_VALUES = re.compile("valid|effective|date|time|hour|machine|location|site|stage")
ALLOWED = re.compile("(?:is)?(?:allowed|permitted|possible|feasible)")


def with_own_headers(grid: Grid, headers: Headers) -> Grid:
    header, cells = list(grid.header), grid.cells
    known = {*headers.positions(header), *headers.mapped}
    free = {fold(cell): at for at, cell in enumerate(header) if not headers.claim(cell)}
    pairs = [pair for pair in _pairs(free) if not NO_VALUES.search(pair[0])]
    if len(pairs) == 1 and known.isdisjoint(SIDES):
        stem, before, after = pairs[0]
        header[before], header[after] = SIDES
        if "attribute" not in known and (attribute := attribute_in(stem)):
            cells = cells.with_columns(pl.when(_is_rule(before, after)).then(pl.lit(attribute)).alias(str(len(header))))
            header.append("attribute")
    allowed = [at for name, at in free.items() if ALLOWED.fullmatch(name)]
    if len(allowed) == 1 and "forbidden" not in known:
        header[allowed[0]], cell = "forbidden", pl.col(str(allowed[0])).str.strip_chars()
        turned = pl.when(cell.str.contains(YES)).then(pl.lit("no")).when(cell.str.contains(NO)).then(pl.lit("yes"))
        # Any other word must not pass for a yes or a no of the opposite meaning.
        other = pl.when(cell.str.contains(r"\w")).then(pl.format("allowed: {}", cell))
        cells = cells.with_columns(turned.otherwise(other).alias(str(allowed[0])))
    return replace(grid, header=header, cells=cells)


def _pairs(free: dict[str, int]) -> Iterator[tuple[str, int, int]]:
    """What two headers share that differ by opposite words, and their positions."""
    seen = set()
    for name, at in free.items():
        for before, after in OPPOSITES:
            stem = name.removeprefix(before) if name.startswith(before) else name.removesuffix(before)
            other = free.get(after + stem, free.get(stem + after))
            if stem != name and other is not None and at not in seen:
                seen.add(at)
                yield stem, at, other


def _is_rule(*positions: int) -> pl.Expr:
    """Rather than a blank line or a row of units."""
    return pl.any_horizontal(
        pl.exclude("line").str.contains(r"\d"), *(pl.col(str(at)).str.contains(r"\w") for at in positions)
    )
