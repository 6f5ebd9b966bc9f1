"""Reads a header that runs over several rows: `release` above `date`, or `[min]` above or below `hours`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import polars as pl

from ....schemas.inputs.units import unit_named
from ....schemas.names import fold
from ..grids.grid import Grid, UnreadableError
from ..grids.header import DATE_WORDS, Headers
from ..qualifiers.clocks import CLOCK_WORDS
from ..qualifiers.unit_columns import UNIT_WORDS
from ..qualifiers.units import BRACKETED
from .noise import PADDING

MOST_ROWS_BELOW = 3
QUALIFIERS = {*CLOCK_WORDS, *UNIT_WORDS}
NOT_UNITS = {"number", "numeric", "decimal", "float", "value", "required", "optional"}
RULE = re.compile(r"[-=+_:| ]*")


def with_whole_header(grid: Grid, headers: Headers) -> Grid:
    """The grid with one header, the units that its other rows state, and none of those rows among its cells."""
    header, stacked = list(grid.header), []
    above = _fitted(next(filter(_is_filled, reversed(grid.titles)), ()), len(header))
    first_rows = (_fitted(row[1:], len(header)) for row in grid.cells.head(MOST_ROWS_BELOW).iter_rows())
    for row in filter(_is_filled, takewhile(lambda row: _may_be_labels(row, grid.header, headers), first_rows)):
        joined = _joined(header, row, header, headers)
        if not _goes_on(header, row, joined, headers):
            break
        header = joined
        stacked.append(row)
    header = _joined(above, header, header, headers)
    units = _units(above, header, headers)
    if not stacked and not units:  # Sorting a sheet sends its row of units to the bottom.
        last_rows = (_fitted(row[1:], len(header)) for row in grid.cells.tail(1).iter_rows())
        stacked = [row for row in last_rows if _units(row, header, headers) and not re.search(r"\d", "".join(row))]
    for row in stacked:
        units |= _units(row, header, headers)
        _refuse_strange_units(row, header, headers)
    if not stacked and header == list(grid.header):
        return replace(grid, units=units)
    # A paged list repeats all the rows of its header.
    is_label = pl.any_horizontal(_equals(row) for row in (_fitted(grid.header, len(header)), *stacked))
    return replace(grid, header=header, cells=grid.cells.filter(~is_label), units=units)


def _fitted(row: Sequence[str | None], width: int) -> list[str]:
    return [(cell or "").strip(PADDING) for cell in (*row, *[""] * width)[:width]]


def _is_filled(row: Sequence[str]) -> bool:
    return not all(map(RULE.fullmatch, row))


def _may_be_labels(row: Sequence[str], header: Sequence[str], headers: Headers) -> bool:
    """Data has digits in nearly every row. Labels have none, but for a remark such as `1-9` in a row of units."""
    with_digits = [headers.claim(name) for name, cell in zip(header, row, strict=True) if re.search(r"\d", cell)]
    columns = [headers.columns[claim.name] for claim in with_digits if claim]
    is_data = any(column.unit or column.kind == "id" for column in columns)
    return not with_digits or (not is_data and bool(_units(row, header, headers)))


def _equals(row: Sequence[str]) -> pl.Expr:
    return pl.all_horizontal(
        pl.col(str(at)).fill_null("").str.strip_chars(PADDING) == cell for at, cell in enumerate(row)
    )


def _joined(upper: Sequence[str], lower: Sequence[str], header: Sequence[str], headers: Headers) -> list[str]:
    """One name from the two cells of each column. An upper label holds for the blank cells to its right."""
    names, group = [], ""
    for top, bottom, own in zip(map(str.strip, upper), map(str.strip, lower), header, strict=True):
        group = top or group
        both = f"{group} {bottom}" if bottom else top
        claim, own_claim = headers.claim(both), headers.claim(own)
        is_other_column = claim and (not own_claim or (top and own_claim.name != claim.name))
        qualifies = top and fold(bottom) in QUALIFIERS and (not own_claim or upper.count(top) > 1)
        if is_other_column or qualifies:
            names.append(both)
        else:
            named = (cell for cell in (own, top, bottom) if headers.claim(cell))
            names.append(next(named, own if own.strip() else bottom))
    return names


def _goes_on(header: Sequence[str], row: Sequence[str], joined: Sequence[str], headers: Headers) -> bool:
    """Whether a row is more of the header, rather than data."""
    claims = [(headers.claim(name), cell) for name, cell in zip(joined, row, strict=True) if cell]
    below = [(headers.columns[claim.name], cell) for claim, cell in claims if claim]
    repeats = sum(claim is not None and claim == headers.claim(cell) for claim, cell in claims)
    has_no_id = not any(column.kind == "id" for column, _ in below)
    return (
        headers.score(joined) > headers.score(header)
        or repeats > 1
        or bool(_units(row, joined, headers))
        or any(column.kind == "time" and fold(cell) in {*DATE_WORDS, *CLOCK_WORDS} for column, cell in below)
        or (has_no_id and any(column.unit and BRACKETED.fullmatch(cell) for column, cell in below))
    )


def _units(row: Sequence[str], header: Sequence[str], headers: Headers) -> dict[int, str]:
    """The units that a row states, by position. `min` beside `max` is the least, not minutes."""
    if "max" in map(fold, row):
        row = ["" if fold(cell) == "min" else cell for cell in row]
    return {
        at: unit
        for at, claim in enumerate(map(headers.claim, header))
        if claim and (own := headers.columns[claim.name].unit) and (unit := unit_named(row[at], own))
    }


def _refuse_strange_units(row: Sequence[str], header: Sequence[str], headers: Headers) -> None:
    for cell, name in zip(row, header, strict=True):
        claim = headers.claim(name)
        if not claim or claim.name in headers.settings.table(headers.table).units or RULE.fullmatch(cell):
            continue
        own = headers.columns[claim.name].unit
        if (
            own
            and fold(cell) not in NOT_UNITS
            and not (unit_named(cell, own) or claim.unit or headers.claim(cell) or cell in name)
        ):
            raise UnreadableError(
                f"gives the unit of {claim.name} as {cell!r}, which is not known",
                f"Name the unit in inputs.tables.{headers.table}.units, or convert both it and the values to {own}.",
            )
