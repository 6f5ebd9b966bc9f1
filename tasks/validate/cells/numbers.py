"""Reads numbers in any notation: `1.234,5`, `1,234.5`, `1 234,5`, `12-`."""

import polars as pl

from ....schemas.inputs.column import CURRENCIES

MARKS = (".", ",")
PLAIN = r"^[0-9]{1,15}(?:\.[0-9]{1,2})?$"
"""What most exports hold, and can be read only one way."""
GAPS = "[ '\u2019\u00a0\u202f\u2009]"


def without_currency(texts: pl.Series) -> pl.Series:
    """If they have only one. Amounts in several cannot be added up, and so stay unreadable."""
    sign = f"(?i)[$€£₺]|{'|'.join(CURRENCIES)}"
    is_one = texts.str.extract(sign, 0).str.to_lowercase().drop_nulls().n_unique() == 1
    return texts.str.replace(sign, "").str.strip_chars() if is_one else texts


def read_numbers(texts: pl.Series) -> pl.DataFrame:
    """`text`, what it is if the decimal mark is `.` and if it is `,` (null if nothing), and the mark that it `shows`.

    The two readings differ only for a text such as `1.234`.
    """
    if not texts.is_empty() and texts.str.contains(PLAIN).all():
        values, nothing = texts.cast(pl.Float64), pl.Series(dtype=pl.String).extend_constant(None, len(texts))
        shows = nothing.scatter(texts.str.contains(".", literal=True).arg_true(), ".")
        return pl.DataFrame({"text": texts, ".": values, ",": values, "shows": shows})
    text = pl.col("text").str.replace("\u2212", "-", literal=True)
    frame = pl.DataFrame({"text": texts}).with_columns(
        digits=text.str.replace(r"^[+-] *(.*[^-])$|^([^+-].*?) *-$", "${1}${2}"),
        sign=pl.when(text.str.contains("^-|-$")).then(-1.0).otherwise(1.0),
    )
    frame = frame.with_columns(_reading(mark).alias(mark) for mark in MARKS)
    point, comma = pl.col("."), pl.col(",")
    # An exponent is how programs write a number, whatever the language of the rest.
    telling = ~pl.col("digits").str.contains("[eE]")
    shows = pl.when(telling & comma.is_null() & point.is_not_null()).then(pl.lit("."))
    shows = shows.when(telling & point.is_null() & comma.is_not_null()).then(pl.lit(","))
    return frame.select("text", point.fill_null(comma), comma.fill_null(point), shows=shows)


def _reading(mark: str) -> pl.Expr:
    digits, other = pl.col("digits"), "," if mark == "." else "."
    grouped = "|".join(rf"[1-9][0-9]{{0,2}}(?:{gap}[0-9]{{3}})+" for gap in (f"[{other}]", GAPS))
    plain = rf"(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]{{1,3}})?"
    fits = digits.str.contains(rf"^(?:{plain}|(?:{grouped})(?:[{mark}][0-9]+)?)$")
    number = digits.str.replace_all(f"[{other}]|{GAPS}", "").str.replace(",", ".", literal=True)
    value = number.cast(pl.Float64, strict=False) * pl.col("sign") + 0.0
    return pl.when(fits & value.is_finite()).then(value)
