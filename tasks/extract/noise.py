"""Tells a table's data from what a list prints around it: padding, rules, page headers and totals."""

import re

import polars as pl

from ...schemas.inputs import INPUTS
from .grid import Grid

PADDING = " \t\n\r\f\v\u00a0\u200b\u200e\u200f\u202f\u2007\u3000\ufeff"
STARS = r"^\*+(?:\s|$)"
TOTAL = r"(?i)^(?:(?:grand |sub-?)?totals?|sum|summe|(?:genel |ara )?toplam)\s*:?$"
RULE = r"^[-=+_ |]{3,}$"
ROW_COUNT = r"^\(\d+ rows?(?: affected)?\)$"


def data_rows(grid: Grid, table: str, positions: dict[str, int]) -> pl.DataFrame:
    """The grid's cells, trimmed, with null for blank, and without the rows that hold no data."""
    cells = grid.cells.with_columns(pl.exclude("line").str.strip_chars(PADDING).replace("", None))
    if not grid.header:
        return cells
    text = pl.exclude("line")
    columns = INPUTS[table].columns
    required = [name for name in positions if name in columns and columns[name].required]
    ids = [pl.col(str(positions[name])) for name in required if columns[name].kind == "id"]
    first = pl.coalesce(text)
    alone = pl.sum_horizontal(text.is_not_null()) == 1
    incomplete = pl.any_horizontal(False, *(pl.col(str(positions[name])).is_null() for name in required))

    # A star beside a whole row is somebody's remark. A total lacks an id, or has its mark in the id's place.
    no_id = pl.any_horizontal(False, *(cell.is_null() | cell.str.contains(r"^\*+$") for cell in ids))
    is_total = (first.str.contains(STARS) & no_id) | (first.str.contains(TOTAL) & incomplete)
    is_header = pl.all_horizontal(
        bool(positions), *(pl.col(str(at)) == grid.header[at].strip(PADDING) for at in positions.values())
    )
    is_rule = first.str.contains(RULE) & pl.all_horizontal(text.is_null() | text.str.contains(r"^[-=+_ |]+$"))
    noise = first.is_null() | is_total | is_header | is_rule | (alone & first.str.contains(ROW_COUNT))
    if titles := {re.sub(r"[\d\s]", "", title) for title in grid.titles if re.search(r"[^\W\d]{2}", title)}:
        # Each page repeats the title with its own number.
        noise |= incomplete & pl.concat_str(text, ignore_nulls=True).str.replace_all(r"[\d\s]", "").is_in(titles)
    noisy = cells.lazy().select(noise.fill_null(False)).collect(engine="streaming").to_series()
    return cells.filter(~noisy) if noisy.any() else cells
