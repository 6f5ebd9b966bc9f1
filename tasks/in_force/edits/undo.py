"""Keeps the rows that edits replace, so that any edit can be taken back without the snapshot."""

import json
from collections.abc import Iterable
from datetime import datetime

import polars as pl

from ....schemas.inputs import VALIDATED, empty
from ....schemas.results.edits import EditedRows
from ....sql.runner import Tables

EDITABLE = {table: name for table, name in VALIDATED.items() if table != "current_plan"} | {
    "set_aside_orders": "clean.set_aside_orders"
}


def edited_rows(before: Tables, after: Tables) -> pl.DataFrame:
    """`clean.edited_rows`, for the tables of `after`."""
    rows = [
        (table, is_added, json.dumps(row, default=str, ensure_ascii=False))
        for table, name in EDITABLE.items()
        if name in after
        for is_added, (own, other) in ((False, (before[name], after[name])), (True, (after[name], before[name])))
        for row in _without(own, other).iter_rows(named=True)
    ]
    return pl.DataFrame(rows, empty(EditedRows).schema, orient="row")


def unedited(tables: Tables) -> dict[str, pl.DataFrame]:
    """The tables that edits have changed, as validation made them."""
    restored = {}
    for (table,), rows in tables.get("clean.edited_rows", empty(EditedRows)).group_by("table_name"):
        frame = tables[EDITABLE[table]]
        removed, added = (_read(rows.filter(is_added=flag)["cells"], frame.schema) for flag in (False, True))
        restored[EDITABLE[table]] = pl.concat([_without(frame, added), removed]).sort("line", maintain_order=True)
    return restored


def _without(frame: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
    return frame.join(other, frame.columns, "anti", nulls_equal=True, maintain_order="left")


def _read(texts: Iterable[str], schema: pl.Schema) -> pl.DataFrame:
    times = [name for name, kind in schema.items() if kind == pl.Datetime]
    rows = [
        row | {name: datetime.fromisoformat(row[name]) for name in times if row.get(name)}
        for row in map(json.loads, texts)
    ]
    return pl.DataFrame(rows, schema)
