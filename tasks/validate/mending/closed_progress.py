"""The finished operations of orders that are closed, or no longer listed."""

from dataclasses import fields, replace
from datetime import datetime
from itertools import groupby

import polars as pl

from ....schemas.inputs import empty
from ....schemas.inputs.floor import ClosedProgress
from ...ledger import Confirmation, Operation, Terms, book, taken_back


def closed_progress(progress: pl.DataFrame, machines: pl.DataFrame, tolerance: float) -> pl.DataFrame:
    """`progress` holds the rows of those orders."""
    stage_of = dict(machines["machine_id", "stage"].rows())

    def place(row: Confirmation) -> tuple[str, bool]:
        return row.order_id, stage_of[row.machine_id] == 2

    told = progress.drop_nulls("end").select(field.name for field in fields(Confirmation))
    rows = sorted((Confirmation(*row) for row in told.iter_rows()), key=place)
    operations = [
        {
            **vars(each.last),
            "start": each.first.start,
            "done_kg": each.done_kg or None,
            "interrupted": len(each.stretches) > 1,
        }
        for (_, is_bunching), own in groupby(rows, key=place)
        for each in _operations(taken_back(list(own)), is_bunching, tolerance)
    ]
    return pl.DataFrame(operations, empty(ClosedProgress).schema).sort("line", "start")


def _operations(rows: list[Confirmation], is_bunching: bool, tolerance: float) -> list[Operation]:
    """The order's weight is not known any more, so all that is confirmed is taken for the whole."""
    lots = next((row.lots for row in reversed(rows) if row.lots), len(rows)) if is_bunching else 1
    kg = sum(row.done_kg or 0 for row in rows)
    if len(rows) <= lots or (is_bunching and not kg):
        return [Operation([replace(row, final=True)], 0, row.done_kg is not None) for row in rows]
    return book(rows, Terms(datetime.max, lots, (kg or 1) / lots, tolerance))
