"""Matches ids that a spreadsheet has treated as numbers."""

import polars as pl

from ....schemas.ids import id_key

ROUNDED = r"^[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+$"
"""`4.52E+09`: a long id whose last digits are lost."""


def unwrapped(text: pl.Expr) -> pl.Expr:
    """Without the `="0045"` or `'0045` by which exports stop Excel from dropping leading zeros."""
    return text.str.replace(r"""^="(.*)"$|^'([0-9].*)$""", "${1}${2}").str.strip_chars()


def spelling(text: pl.Expr) -> pl.Expr:
    """The id without a `.0` that it gained, and with its accents in one form."""
    return text.str.replace(r"^([0-9]+)[.,]0{1,2}$", "${1}").str.normalize("NFC")


def respelled(ids: pl.Series, known: pl.Series) -> pl.Series:
    """Each id as `known` first spells it. An unknown one is left as it is."""
    if ids.null_count() == len(ids):
        return ids
    spellings = {id_key(name): name for name in reversed(known.drop_nulls().to_list())}
    changes = {
        name: to for name in ids.unique().drop_nulls().to_list() if (to := spellings.get(id_key(name), name)) != name
    }
    return ids.replace(changes) if changes else ids
