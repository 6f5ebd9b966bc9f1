"""Tells a table's data from what a list prints around it: padding, rules, page headers and totals."""

import re

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.column import CURRENCIES
from ....schemas.inputs.units import SYMBOLS
from ..grids.grid import Grid, UnreadableError

PADDING = "\0 \t\n\r\f\v\u00a0\u200b\u200e\u200f\u202f\u2007\u3000\ufeff"
STARS = r"^\*+(?:\s|$)"
TOTAL = r"(?i)^(?:(?:grand |sub-?)?totals?|sum|summe|(?:genel |ara )?toplam)\s*:?$"
# A rule, a code fence, the row count that SQL clients print, or one of our own units under its header.
OWN_UNITS = "|".join((*SYMBOLS.values(), r"\p{Sc}", *CURRENCIES))
DECORATION = rf"(?i)^(?:[-=+_ |]+|```\w*|\(\d+ rows?(?: affected)?\)|[(\[]?(?:{OWN_UNITS})[)\]]?)$"
LOOKS = {"id": r"[^\s:]+", "choice": r"\w+", "time": r"\d[\d\s.:/T-]+"} | dict.fromkeys(
    ("integer", "number"), r"\d[\d\s.,E]*"
)
CELLS = pl.exclude("line")


def data_rows(grid: Grid, table: str, positions: dict[str, int]) -> pl.DataFrame:
    """The grid's cells, trimmed, with null for blank, and without the rows that hold no data."""
    cells = pl.DataFrame([grid.cells["line"], *map(_trimmed, grid.cells.drop("line"))])
    required = {
        str(positions[name]): column.kind
        for name, column in INPUTS[table].columns.items()
        if column.required and name in positions
    }
    _refuse_data_among_titles(grid, required)
    is_header = pl.all_horizontal(pl.col(str(at)) == grid.header[at].strip(PADDING) for at in positions.values())
    is_decoration = pl.all_horizontal(CELLS.is_null() | CELLS.str.contains(DECORATION))
    noise = is_header | is_decoration | _is_total(table, required) | _is_title(grid)
    noisy = cells.lazy().select(noise.fill_null(False)).collect(engine="streaming").to_series()
    return cells.filter(~noisy) if noisy.any() else cells


def _trimmed(column: pl.Series) -> pl.Series:
    if not column.str.contains(f"^[{PADDING}]|[{PADDING}]$|^$").any():
        return column
    return column.str.strip_chars(PADDING).replace("", None)


def _is_total(table: str, required: dict[str, str]) -> pl.Expr:
    """A star beside a whole row is somebody's remark. A total has no date, and no id or its mark in the id's place."""
    ids = [pl.col(at) for at, kind in required.items() if kind == "id"]
    no_date = pl.all_horizontal(True, *(pl.col(at).is_null() for at, kind in required.items() if kind == "time"))
    no_id = pl.any_horizontal(False, *(cell.is_null() | cell.str.contains(rf"^\*+$|{TOTAL}") for cell in ids))
    first = pl.coalesce(CELLS)
    # Machines' data has no sums. There a star in a whole row is meant for every machine, and validation warns of it.
    is_starred = first.str.contains(STARS) & (_is_incomplete(required) | ("order_id" in INPUTS[table].columns))
    is_marked = is_starred | (first.str.contains(TOTAL) & _is_incomplete(required))
    in_place_of_a_choice = (pl.col(at).str.contains(TOTAL) for at, kind in required.items() if kind == "choice")
    return pl.any_horizontal(no_id & no_date & is_marked, *in_place_of_a_choice)


def _is_title(grid: Grid) -> pl.Expr:
    """Each page repeats the title, with its own number."""
    titles = {re.sub(r"[\d\s]", "", title) for title in map("".join, grid.titles) if re.search(r"[^\W\d]{4}", title)}
    text = pl.concat_str(CELLS, ignore_nulls=True)
    return text.str.replace_all(r"[\d\s]", "").is_in(titles) if titles else pl.lit(False)


def _refuse_data_among_titles(grid: Grid, required: dict[str, str]) -> None:
    """Sorting a sheet with its header puts rows above it, which must not pass for titles."""
    rows = sum(
        all(int(at) < len(row) and re.fullmatch(LOOKS[kind], row[int(at)].strip()) for at, kind in required.items())
        for row in grid.titles
    )
    # One or two cells are too little to tell `Plant 1000` from data.
    if rows >= (1 if len(required) > 2 else 4) and required:
        raise UnreadableError(f"has data above its header, in {rows} rows", "Move the header to the top.")


def _is_incomplete(required: dict[str, str]) -> pl.Expr:
    return pl.any_horizontal(False, *(pl.col(at).is_null() for at in required))
