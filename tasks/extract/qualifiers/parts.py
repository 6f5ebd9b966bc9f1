"""Finds the headers that the settings list for one column, and joins the parts of an id."""

import polars as pl

from ....schemas.inputs.mapping import own_headers
from ..grids.grid import Note
from .layout import Layout

HOMES = {"order_id": "orders", "machine_id": "machines"}


def join_parts(layout: Layout) -> None:
    headers = layout.headers
    own = own_headers(headers.mapped)
    for name, listed in headers.mapped.items():
        near = layout.positions.get(name)
        found = [near if header == own[name] else layout.find(header, near or 0) for header in listed]
        if None in found:
            message = f"no header reads {listed[found.index(None)]!r}"
            remedy = f"Correct the header, or its name in inputs.tables.{headers.table}.columns."
            layout.notes.append(Note("mapped_column_absent", message, remedy, None, "error", name))
        else:
            layout.parts[name] = [at for at in found if at is not None]
    for name, parts in layout.parts.items():
        if name in HOMES and len(parts) == 1:
            parts += _as_at_home(layout, name)
        if len(parts) > 1 and headers.columns[name].kind in ("id", "text"):
            joined = pl.concat_str((_bare(layout.filled(at)) for at in parts), separator="-", ignore_nulls=True)
            layout.texts[name] = pl.when(layout.texts[name].is_not_null()).then(joined)


def _as_at_home(layout: Layout, name: str) -> list[int]:
    """An id in several parts is mapped once, for its own table. Others that have the same headers follow."""
    further = layout.headers.settings.table(HOMES[name]).headers.get(name, ())[1:]
    found = [layout.find(header, layout.positions[name]) for header in further]
    return [at for at in found if at is not None and at != layout.positions[name]] if None not in found else []


def _bare(part: pl.Expr) -> pl.Expr:
    """Without what a spreadsheet does to digits, so that `0010` in one table is `10.0` in another."""
    return part.str.replace(r"""^(?:="|')?0*([0-9]+)(?:[.,]0+)?"?$""", "${1}")
