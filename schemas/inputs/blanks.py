"""The ways in which programs write that there is nothing."""

import polars as pl

from .column import Column

NULL_WORDS = r"(?i:null|\(null\)|<null>|\\N|none|nan|nat|n/a|<na>|[-–—])"
_EPOCH_YEARS = "(?:0001|1601|1753|1900|1901|1904|1970)"
_EPOCHS = (
    rf"{_EPOCH_YEARS}[-./]?0?1[-./]?0?[01]|0?[01][-./]0?[01][-./]{_EPOCH_YEARS}"
    r"|1899[-./]?12[-./]?3[01]|(?:3[01][-./]12|12/3[01])[-./]1899"
)
NULL_DATE = rf"(?i:0[0.\-/: T]*|false|(?:{_EPOCHS})(?:[ T]12:00(?::00)? ?AM|[0.: T]*(?:Z|\+00(?::?00)?)?))"
"""Zeros, Odoo's FALSE, or midnight on a day from which some program counts its dates."""


def is_blank(text: pl.Expr, column: Column) -> pl.Expr:
    if column.kind == "text" or (column.kind == "id" and column.required):
        return text == "NULL"
    words = NULL_WORDS if column.kind == "id" else f"{NULL_WORDS}|NA"
    return text.str.contains(f"^(?:{words}|{NULL_DATE})$" if column.kind == "time" else f"^(?:{words})$")
