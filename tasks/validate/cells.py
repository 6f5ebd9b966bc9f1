"""Reads the cells of one column. Each distinct text is read once, which is what keeps millions of rows quick."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from zoneinfo import ZoneInfo

import polars as pl

from ...schemas.inputs import Column
from ...schemas.inputs.units import SYMBOLS
from ...schemas.names import fold
from . import ids
from .numbers import read_numbers
from .times import ORDERS, read_time
from .words import is_blank, read_flag

SPREADSHEET_ERROR = r"^#(?:N/A|YOK|NV|[\p{L}/0]+[!?]|#+)$"


@dataclass(frozen=True)
class Cells:
    """The distinct texts of a column that are not blank, and what each means."""

    readings: pl.DataFrame
    """`text`, `fault` (a key of FAULTS, or null), and `value` or, if the notation matters, a column for each."""
    notations: tuple[str, ...] = ()

    @property
    def shown(self) -> set[str]:
        """The notations that some text can only be in."""
        return set(self.readings["shows"].drop_nulls()) if self.notations else set()

    def under(self, notation: str | None) -> pl.DataFrame:
        """`text`, `value` and `fault`. With no notation, a text that needs one is `ambiguous`."""
        if not self.notations:
            return self.readings
        first, second = (pl.col(name) for name in self.notations)
        open_question = (first != second) & (notation is None)
        return self.readings.select(
            "text",
            value=pl.when(~open_question).then(pl.col(notation) if notation else first),
            fault=pl.when(open_question).then(pl.lit("ambiguous")).otherwise("fault"),
            differs=first != second,
        )


def read_cells(texts: pl.Series, name: str, column: Column, zone: str | None, *, in_own_unit: bool) -> Cells:
    frame = pl.DataFrame({"text": texts.unique().drop_nulls()})
    frame = frame.with_columns(bare=ids.unwrapped(pl.col("text")))
    frame = frame.filter((pl.col("bare") != "") & ~is_blank(pl.col("bare"), column))
    bare = frame["bare"]
    if column.numeric:
        if column.unit and in_own_unit:
            bare = bare.str.replace(rf"(?i)^(.*[0-9])\s*(?:{SYMBOLS[column.unit]})$", "${1}")
        readings = read_numbers(bare).with_columns(frame["text"], fault=_unless(pl.col(".").is_not_null(), "number"))
        return Cells(readings, (".", ","))
    if column.kind == "time":
        schema = dict.fromkeys(ORDERS, pl.Datetime("us")) | {"shows": pl.String, "fault": pl.String}
        rows = list(_times(bare, ZoneInfo(zone) if zone else None, end_of_day=name == "due"))
        return Cells(pl.DataFrame(rows, schema=schema, orient="row").with_columns(frame["text"]), ORDERS)
    if column.kind == "id":
        fault = pl.when(pl.col("bare").str.contains(ids.ROUNDED)).then(pl.lit("rounded_id"))
        fault = fault.when(pl.col("bare").str.contains(SPREADSHEET_ERROR)).then(pl.lit("id"))
        return Cells(frame.select("text", value=ids.spelling(pl.col("bare")), fault=fault))
    if column.kind == "text":
        return Cells(frame.select("text", value=pl.col("text").str.normalize("NFC"), fault=pl.lit(None, pl.String)))
    if column.kind == "flag":
        values = pl.Series("value", [read_flag(text, name) for text in bare], pl.Boolean)
    else:
        choices = {fold(choice): choice for choice in column.choices}
        values = pl.Series("value", [choices.get(fold(text)) for text in bare], pl.String)
    return Cells(frame.select("text", values).with_columns(fault=_unless(pl.col("value").is_not_null(), column.kind)))


def as_quantity(readings: pl.DataFrame, column: Column, factor: Fraction) -> pl.DataFrame:
    """Numbers in the column's own unit and type."""
    value = pl.col("value")
    if factor != 1:
        value = (value * factor.numerator / factor.denominator).round_sig_figs(15)
    if column.zero_is_blank:
        value = pl.when(value != 0).then(value)
    if column.kind == "number":
        return readings.with_columns(value.alias("value"))
    whole = ((value - value.round()).abs() < 1e-9).fill_null(True)
    return readings.with_columns(
        value=pl.when(whole).then(value.round().clip(-1e15, 1e15)).cast(pl.Int64),
        fault=pl.coalesce("fault", _unless(whole, "integer")),
    )


def _unless(sound: pl.Expr, fault: str) -> pl.Expr:
    return pl.when(~sound).then(pl.lit(fault))


def _times(texts: pl.Series, zone: ZoneInfo | None, *, end_of_day: bool) -> Iterator[tuple[object, ...]]:
    for text in texts:
        readings = read_time(text) if len(text) < 100 else {}
        if not readings or (zone is None and any(written.zone for written in readings.values())):
            yield None, None, None, "zone" if readings else "time"
            continue
        instants = [written.instant(zone, end_of_day=end_of_day) for written in readings.values()]
        yield instants[0], instants[-1], next(iter(readings)) if len(readings) == 1 else None, None
