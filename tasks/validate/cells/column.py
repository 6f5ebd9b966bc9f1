"""Reads the cells of one column. Each distinct text is read once, which is what keeps millions of rows quick."""

from collections.abc import Iterator
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import polars as pl

from ....schemas.inputs import Column
from ....schemas.inputs.blanks import is_blank
from ....schemas.names import fold
from ....schemas.settings import Settings
from ...extract.formats.workbook_guards import NO_RESULT
from . import ids
from .numbers import read_numbers, without_currency
from .priorities import read_priorities
from .quantities import read_quantities, read_shares
from .times import ORDERS, read_time
from .words import read_flag

USUAL_TIME = r"^2\d{3}-\d\d-\d\d \d\d:\d\d:[0-5]\d$"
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
        return set(self.readings["shows"].drop_nulls().to_list()) if self.notations else set()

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


def read_cells(texts: pl.Series, table: str, column: Column, settings: Settings) -> Cells:
    name, zone = texts.name, settings.timezone
    frame = pl.DataFrame({"text": texts.unique().drop_nulls()})
    frame = frame.with_columns(bare=ids.unwrapped(pl.col("text")))
    frame = frame.filter((pl.col("bare") != "") & ~is_blank(pl.col("bare"), column))
    bare = without_currency(frame["bare"]) if name == "cost" else frame["bare"]
    if name == "priority" and settings.inputs.priorities:
        readings = frame.select("text", read_priorities(bare, settings.inputs.priorities))
        return Cells(readings.with_columns(fault=_unless(pl.col("value").is_not_null(), "code")))
    if column.numeric:
        given = settings.inputs.table(table).units.get(name)
        read = read_shares if column.is_share else read_numbers
        readings = read_quantities(bare, column.unit, given) if column.unit else read(bare)
        fault = _unless(pl.col(".").is_not_null(), column.unit or ("priority" if name == "priority" else "number"))
        return Cells(readings.with_columns(frame["text"], fault=fault), (".", ","))
    if column.kind == "time":
        return Cells(_read_times(frame, ZoneInfo(zone) if zone else None, end_of_day=name == "due"), ORDERS)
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
    fault = _unless(pl.col("value").is_not_null(), "finish" if name.endswith("tinned") else column.kind)
    return Cells(frame.select("text", values).with_columns(fault=fault))


def without_results(readings: pl.DataFrame) -> pl.DataFrame:
    """A formula that was never calculated has one fault, whatever its column."""
    if not (readings["text"] == NO_RESULT).any():
        return readings
    is_formula = pl.col("text") == NO_RESULT
    return readings.with_columns(
        value=pl.when(~is_formula).then("value"), fault=pl.when(is_formula).then(pl.lit("formula")).otherwise("fault")
    )


def as_quantity(readings: pl.DataFrame, column: Column) -> pl.DataFrame:
    """Numbers in the column's own type."""
    value = pl.col("value")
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


def _read_times(frame: pl.DataFrame, zone: ZoneInfo | None, *, end_of_day: bool) -> pl.DataFrame:
    """A plan has thousands of distinct times. In the usual notation they are read all at once."""
    schema = dict.fromkeys(ORDERS, pl.Datetime("us")) | {"shows": pl.String, "fault": pl.String}
    moments = frame["bare"].str.to_datetime("%Y-%m-%d %H:%M:%S", time_unit="us", strict=False)
    if not end_of_day and not moments.has_nulls() and frame["bare"].str.contains(USUAL_TIME).all():
        nothing = pl.Series(dtype=pl.String).extend_constant(None, frame.height)
        return pl.DataFrame([moments, moments, nothing, nothing], schema).with_columns(frame["text"])
    rows = list(_times(frame["bare"], zone, end_of_day=end_of_day))
    return pl.DataFrame(rows, schema, orient="row").with_columns(frame["text"])


def _times(texts: pl.Series, zone: ZoneInfo | None, *, end_of_day: bool) -> Iterator[tuple[object, ...]]:
    for text in texts:
        readings = read_time(text) if len(text) < 100 else {}
        if not readings or (zone is None and any(written.zone for written in readings.values())):
            yield None, None, None, "zone" if readings else "time"
            continue
        instants = [written.instant(zone, end_of_day=end_of_day) for written in readings.values()]
        yield instants[0], instants[-1], next(iter(readings)) if len(readings) == 1 else None, None
