"""Writes the cells of workbooks, Parquet files, databases and frames as text that cannot be misread.

A stored fraction gets an exponent, `1.234E0`. So it is never taken for 1234, and it is no evidence of the decimal mark
of text cells beside it. The raw layer keeps the exponent only where a table has both kinds of cell.
"""

from collections.abc import Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import polars as pl

from .grid import Grid, check_width

STORED_FRACTION = r"^(-?[0-9]+\.[0-9]+)E0$"


def as_text(value: Any) -> str:
    """One cell. A blank one is empty."""
    match value:
        case str():
            return value
        case bool():
            return "true" if value else "false"
        case float() | Decimal():
            return _number(value)
        case date() | time():
            return str(value)
        case timedelta():
            return _duration(value)
        case bytes():
            return value.decode("utf-8", "replace")
    return "" if value is None else str(value)


def _duration(value: timedelta) -> str:
    """As `30:00:00`, which cannot pass for minutes, and is right for a database's time of day too."""
    seconds = round(abs(value.total_seconds()))
    return f"{'-' * (value < timedelta(0))}{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _number(value: float | Decimal) -> str:
    text = str(value)
    if not text[-1].isdigit():
        return "" if text.lower() == "nan" else text
    if value == int(value) and abs(value) < 2**63:
        return str(int(value))
    return text if "e" in text.lower() else f"{text}E0"


def grid_from_frame(frame: pl.DataFrame, form: str) -> Grid:
    check_width(frame.width)
    columns = [_column_as_text(column).alias(str(position)) for position, column in enumerate(frame)]
    cells = pl.DataFrame([pl.int_range(1, frame.height + 1, eager=True).alias("line"), *columns])
    return Grid(form, frame.columns, cells, typed=True)


def _column_as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        digits = pl.col(column.name).fill_nan(None).cast(pl.String).str.strip_suffix(".0")
        return column.to_frame().select(digits.str.replace(r"^(-?[0-9]+\.[0-9]+)$", "${1}E0")).to_series()
    if column.dtype.is_integer() or column.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Boolean, pl.Null):
        return column.cast(pl.String)
    return text_series(column.to_list())


def text_series(values: Sequence[Any]) -> pl.Series:
    return pl.Series(list(map(as_text, values)), dtype=pl.String)
