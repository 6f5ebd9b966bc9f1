"""The words that stand for yes, no and nothing."""

import polars as pl

from ...schemas.inputs import Column
from ...schemas.names import fold

YES = ("x", "true", "yes", "y", "t", "1", "evet", "e", "doğru", "var", "ja", "j", "wahr")
NO = ("false", "no", "n", "f", "0", "hayır", "h", "yanlış", "yok", "nein", "falsch")
FLAGS = dict.fromkeys(map(fold, YES), True) | dict.fromkeys(map(fold, NO), False)
FINISHES = {"p": False, "plain": False, "tinned": True}
"""The plant's own words for the `tinned` flag. Its T is among the words for yes."""

NULL_WORDS = r"(?i:null|\(null\)|<null>|\\N|none|nan|nat|n/a|<na>|[-–—])"
ZERO_DATE = r"0[0.\-/: T]*|0001-01-01[0.: T]*|00010101"


def is_blank(text: pl.Expr, column: Column) -> pl.Expr:
    """Whether a cell is one of the ways in which programs write that there is nothing."""
    if column.kind == "text" or (column.kind == "id" and column.required):
        return text == "NULL"
    words = NULL_WORDS if column.kind == "id" else f"{NULL_WORDS}|NA"
    return text.str.contains(f"^(?:{words}|{ZERO_DATE})$" if column.kind == "time" else f"^(?:{words})$")


def read_flag(text: str, name: str) -> bool | None:
    word = {"1.0": "1", "1,0": "1", "-1": "1", "0.0": "0", "0,0": "0"}.get(text, text)
    return (FLAGS | FINISHES if name == "tinned" else FLAGS).get(fold(word)) if word.isalnum() else None
