"""Matches ids that a spreadsheet has treated as numbers."""

import polars as pl

ROUNDED = r"^[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+$"
"""`4.52E+09`: a long id whose last digits are lost."""


def unwrapped(text: pl.Expr) -> pl.Expr:
    """Without the `="0045"` or `'0045` by which exports stop Excel from dropping leading zeros."""
    return text.str.replace(r"""^="(.*)"$|^'([0-9].*)$""", "${1}${2}").str.strip_chars()


def spelling(text: pl.Expr) -> pl.Expr:
    """The id without a `.0` that it gained, and with its accents in one form."""
    return text.str.replace(r"^([0-9]+)[.,]0{1,2}$", "${1}").str.normalize("NFC")


def key(ids: pl.Expr) -> pl.Expr:
    """What two spellings of an id share: all-digit ids match without their leading zeros."""
    return ids.str.replace(r"^0+([0-9]+)$", "${1}")


def respelled(ids: pl.Series, known: pl.Series) -> pl.Series:
    """Each id as `known` first spells it. An unknown one is left as it is."""
    spellings = pl.DataFrame({"known": known.drop_nulls()}).with_columns(key=key(pl.col("known")))
    changes = (
        pl.DataFrame({"id": ids.unique()})
        .join(spellings.unique("key", keep="first"), left_on=key(pl.col("id")), right_on="key")
        .filter(pl.col("id") != pl.col("known"))
    )
    return ids if changes.is_empty() else ids.replace(changes["id"], changes["known"])
