"""The ways in which programs write that there is nothing."""

import polars as pl

from .column import Column

NULL_WORDS = r"(?i:null|\(null\)|<null>|\\N|none|nan|nat|n/a|<na>|[-–—])"
ZERO_DATE = r"0[0.\-/: T]*|0001-01-01[0.: T]*|00010101"


def is_blank(text: pl.Expr, column: Column) -> pl.Expr:
    if column.kind == "text" or (column.kind == "id" and column.required):
        return text == "NULL"
    words = NULL_WORDS if column.kind == "id" else f"{NULL_WORDS}|NA"
    return text.str.contains(f"^(?:{words}|{ZERO_DATE})$" if column.kind == "time" else f"^(?:{words})$")
