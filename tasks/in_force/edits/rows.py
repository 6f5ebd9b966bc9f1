"""Adds and changes rows of a clean table without changing its columns or their types."""

from typing import Any

import polars as pl

from ....schemas.errors import InputError


class AlreadySoError(InputError):
    """The snapshot has what an edit asks for. That is a slip in a new edit, and the end of one that stands."""


def with_rows(frame: pl.DataFrame, rows: list[dict[str, Any]]) -> pl.DataFrame:
    """The new rows are numbered as if they followed the file's last line."""
    last_line = max(frame["line"].drop_nulls(), default=1)
    numbered = [row | {"line": last_line + number} for number, row in enumerate(rows, 1)]
    return pl.concat([frame, pl.DataFrame(numbered, frame.schema)])


def with_values(frame: pl.DataFrame, where: pl.Expr, **values: Any) -> pl.DataFrame:
    return frame.with_columns(
        pl.when(where)
        .then(value if isinstance(value, pl.Expr) else pl.lit(value, frame.schema[name]))
        .otherwise(name)
        .alias(name)
        for name, value in values.items()
    )
