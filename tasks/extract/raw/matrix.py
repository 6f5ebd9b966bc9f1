"""Turns a matrix of changeovers, with the values before down its side and those after across, into a list of rules."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ....schemas.inputs.blanks import NULL_WORDS
from ....schemas.inputs.machine_time import ATTRIBUTES
from ....schemas.names import fold
from ..grids.grid import Grid, Note, Unseen
from ..grids.header import Headers
from .noise import PADDING

MATRIX_HINT = " If it is a matrix, write what changes, such as family, in its top left cell."
PRICES = {"hours", "cost", "forbidden"}
SIDES = ("from_value", "to_value")
UNIT = re.compile(r"[(\[][^)\]]*[)\]]")


def as_list(grid: Grid, headers: Headers) -> Grid:
    """Any other grid stays as it is."""
    claimed = {found[0]: name for name, found in headers.positions(grid.header).items()}
    filled = [at for at, cell in enumerate(grid.header) if cell.strip()]
    sides = [at for at, name in claimed.items() if name in SIDES]
    corners = sides or [at for at in filled if at not in claimed and attribute_in(grid.header[at])][:1]
    if len(corners) != 1 or PRICES & set(claimed.values()):
        return grid
    corner = corners[0]
    across = [at for at in filled if at > corner and at not in claimed]
    down = set(map(_label, grid.cells[str(corner)].drop_nulls().unique()))
    if down.isdisjoint(_label(grid.header[at]) for at in across) and not _holds_numbers(grid, across):
        return grid

    beside = [at for at in range(len(grid.header)) if at not in (corner, *across)]
    labels = {str(at): grid.header[at] for at in across}
    rules = grid.cells.unpivot(list(labels), index=["line", *map(str, (corner, *beside))])
    rules = rules.with_columns(pl.col("variable").replace(labels)).sort("line", maintain_order=True)
    is_blank = pl.col("value").fill_null("").str.contains(f"^[{PADDING}]*(?:{NULL_WORDS})?[{PADDING}]*$")
    is_turned = claimed.get(corner) == "to_value" or re.search(r"(?i)\bto\b.*\bfrom\b", grid.header[corner])
    header = [*(SIDES[::-1] if is_turned else SIDES), " ".join(["hours", *UNIT.findall(grid.header[corner])])]
    columns = [pl.col(str(corner)), pl.col("variable"), pl.col("value"), *(pl.col(str(at)) for at in beside)]
    header += [grid.header[at] for at in beside]
    if "attribute" not in claimed.values() and (attribute := attribute_in(grid.header[corner])):
        header, columns = [*header, "attribute"], [*columns, pl.lit(attribute)]
    cells = rules.filter(~is_blank).select("line", *(column.alias(str(at)) for at, column in enumerate(columns)))
    notes = [*grid.notes, *_half_filled(rules.select("line", str(corner), "variable", is_blank))]
    unseen = Unseen(hidden_lines=grid.unseen.hidden_lines, is_hidden_sheet=grid.unseen.is_hidden_sheet)
    return replace(grid, header=header, cells=cells, notes=notes, unseen=unseen)


def attribute_in(header: str) -> str | None:
    """The attribute that a header such as `From family` or `Diameter (min)` speaks of."""
    return next(
        (name for name in ATTRIBUTES if fold(name.removesuffix("_mm").removesuffix("_id")) in fold(header)), None
    )


def _label(cell: str) -> str:
    return fold(cell.removesuffix("E0"))


def _holds_numbers(grid: Grid, positions: list[int]) -> bool:
    """A matrix need not have the same values down and across."""
    cells = pl.concat([pl.Series(dtype=pl.String), *(grid.cells[str(at)].drop_nulls() for at in positions)])
    return len(positions) > 1 and cells.str.contains(r"^\s*(?:[\d.,:E]*|[xX-])\s*$").all() and not cells.is_empty()


def _half_filled(cells: pl.DataFrame) -> Iterator[Note]:
    """A cell with no figure may stand for no time, for the time of the way back, or for a ban."""
    rows = [(line, down, across, is_blank) for line, down, across, is_blank in cells.iter_rows() if down]
    given = {(down.strip(), across.strip()): line for line, down, across, is_blank in rows if not is_blank}
    for _, down, across, is_blank in rows:
        pair = down.strip(), across.strip()
        if is_blank and pair not in given and (line := given.get(pair[::-1])):
            message = f"the matrix has a figure in row {pair[1]!r} under {pair[0]!r}, but none for the way back"
            remedy = "That counts as no time. Write 0 if it is, its time if not, or X if it is forbidden."
            yield Note("half_filled_matrix", message, remedy, line, "warning", "hours")
            return
