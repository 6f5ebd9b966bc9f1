"""Reads an export of one to many, which writes an id only on the first of its rows."""

import polars as pl

from ..grids.grid import Note
from .layout import Layout

GROUPED_BY = {"routings": "order_id", "machine_spools": "machine_id", "machine_rates": "machine_id"}


def fill_repeats(layout: Layout) -> None:
    """Only if no id is written twice. Otherwise the export does repeat its ids, and a blank one is a fault."""
    name = GROUPED_BY.get(layout.headers.table, "")
    if name not in layout.texts or not layout.cells[str(layout.positions[name])].has_nulls():
        return
    written = layout.texts[name]
    others = (text for other, text in layout.texts.items() if other != name and layout.headers.columns[other].required)
    follows = pl.all_horizontal(written.is_null(), *(text.is_not_null() for text in others))
    is_grouped = written.first().is_not_null() & written.drop_nulls().is_unique().all()
    if layout.cells.select(is_grouped).item() and (line := layout.first_line(follows)):
        layout.texts[name] = pl.when(follows).then(written.forward_fill()).otherwise(written)
        message = f"each {name} is written once, so a blank one is read as the one above it"
        remedy = "Keep the rows in this order, or fill the column in."
        layout.notes.append(Note("id_from_above", message, remedy, line, "note", name))
