"""Between the tables' ids and times and the solver's row numbers and seconds."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import polars as pl

from ..solver.core.problem import NONE, Records


@dataclass(frozen=True)
class Numbering:
    as_of: datetime
    order_ids: list[str]
    machine_ids: list[str]
    spool_types: list[str]
    locations: list[str]

    def order(self, column: str = "order_id") -> pl.Expr:
        return _number(column, self.order_ids)

    def machine(self, column: str = "machine_id") -> pl.Expr:
        return _number(column, self.machine_ids)

    def spool_type(self, column: str = "spool_type") -> pl.Expr:
        return _number(column, self.spool_types)

    def location(self, column: str = "location") -> pl.Expr:
        return _number(column, self.locations)

    def seconds(self, column: str) -> pl.Expr:
        return (pl.col(column) - self.as_of).dt.total_seconds()

    def time(self, column: str) -> pl.Expr:
        return (pl.lit(self.as_of, pl.Datetime("us")) + pl.duration(seconds=column)).alias(column)


def name_of(column: str, names: list[str]) -> pl.Expr:
    """The ids behind a column of row numbers; blank for NONE."""
    return pl.col(column).replace_strict(list(range(len(names))), names, default=None, return_dtype=pl.String)


def to_records(frame: pl.DataFrame, dtype: np.dtype[Any], **fields: pl.Expr | Records | int) -> Records:
    """Records whose fields are the given expressions or arrays, or else the frame's columns of the same name."""
    records = np.zeros(frame.height, dtype)
    for name in dtype.names or ():
        field = fields.get(name, pl.col(name))
        records[name] = frame.select(field).to_series().to_numpy() if isinstance(field, pl.Expr) else field
    return records


def row_ranges(owners: Records, count: int) -> tuple[Records, Records]:
    """The first row and the end row of each owner, in a column that is sorted by owner."""
    bounds = np.searchsorted(owners, np.arange(count + 1))
    return bounds[:-1], bounds[1:]


def _number(column: str, ids: list[str]) -> pl.Expr:
    return pl.col(column).cast(pl.Enum(ids), strict=False).to_physical().cast(pl.Int32).fill_null(NONE)
