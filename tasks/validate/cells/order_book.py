"""Reads an order book as it is held: by construction, and by total weight or length."""

import math

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.blanks import is_blank
from ....schemas.inputs.stand_ins import STAND_INS
from ....schemas.inputs.strands import Strand, read_construction
from ....schemas.inputs.units import AMOUNT, UNITS
from ..report import Report
from . import ids
from .quantities import units_of

TABLE = "orders"
COPPER_KG_PER_KM_AND_MM2 = 8.89
NEARLY_WHOLE = 0.01


def ready_stand_ins(report: Report) -> None:
    """Before the cells are read. Rewrites the report's own copy of the raw table."""
    orders = report.raw[TABLE]
    if (is_length := units_of(orders["spool_kg"], "km").is_not_null()).any():
        orders = orders.with_columns(
            spool_km=pl.when(is_length).then("spool_kg").otherwise("spool_km"),
            spool_kg=pl.when(~is_length).then("spool_kg"),
        )
    for name in ("construction", "quantity", "spool_km"):
        parts = STAND_INS[name].parts
        if name in report.columns(TABLE):
            orders = orders.with_columns(pl.when(pl.any_horizontal(map(_is_blank, parts))).then(name))
            if parts[-1] not in report.columns(TABLE):
                blank = orders.with_row_index("row").filter(_is_blank(name), _is_blank(parts[-1]))
                report.rows(TABLE, blank, "blank_cell", name, "{column} is blank", "Fill it in.")
                report.mark_cells(TABLE, blank, *parts)
    report.raw[TABLE] = orders
    if orders["construction"].count():
        _split_constructions(report)


def _is_blank(name: str) -> pl.Expr:
    return is_blank(pl.col(name), INPUTS[TABLE].raw_columns[name]).fill_null(True)


def _split_constructions(report: Report) -> None:
    orders = report.raw[TABLE]
    texts = orders.select(ids.unwrapped(pl.col("construction"))).to_series()
    strands = {text: strand for text in texts.drop_nulls().unique() if (strand := read_construction(text))}
    unread = orders.with_row_index("row").filter(~texts.is_in(list(strands)), _is_blank("diameter_mm"))
    unread = unread.filter(~report.faulty(TABLE, "construction"))
    message = "construction {value} is not a number of wires times a diameter"
    remedy = "Write it as 7x0.30, in mm, or fill in wire_count and diameter_mm."
    report.rows(TABLE, unread, "malformed_construction", "construction", message, remedy)
    report.mark_cells(TABLE, unread, *STAND_INS["construction"].parts)
    for name in Strand._fields:
        said = {text: getattr(strand, name) for text, strand in strands.items()}
        cells = pl.Series(map(said.get, texts), dtype=pl.String)
        orders = orders.with_columns(pl.when(_is_blank(name)).then(cells).otherwise(name).alias(name))
    report.raw[TABLE] = orders


def with_spools(report: Report, orders: pl.DataFrame, unit: str | None) -> pl.DataFrame:
    """The parsed orders, with `spool_kg` and `spool_count` in place of their stand-ins. `unit` is the settings'."""
    texts = report.raw[TABLE].select(ids.unwrapped(pl.col("quantity", "spool_km")))
    if not any(map(pl.Series.count, texts)):
        return orders.drop("quantity", "spool_km")
    section_mm2 = pl.col("wire_count") * math.pi / 4 * pl.col("diameter_mm") ** 2
    orders = orders.with_columns(
        unit=units_of(texts["quantity"], AMOUNT, unit),
        kg_per_km=pl.when(section_mm2 > 0).then(section_mm2 * COPPER_KG_PER_KM_AND_MM2),
    )
    _check_amounts(report, orders)
    quantity, is_length = pl.when(pl.col("quantity") > 0).then("quantity"), pl.col("unit").is_in(list(UNITS["km"]))
    by_length = pl.when(pl.col("spool_km") > 0).then(pl.col("spool_km") * pl.col("kg_per_km"))
    orders = orders.with_columns(pl.col("spool_kg").fill_null(by_length.round_sig_figs(6)))
    kg = quantity * pl.when(is_length).then("kg_per_km").otherwise(1)
    spools = pl.when(unit="spools").then(quantity).when(pl.col("spool_kg") > 0).then(kg / pl.col("spool_kg"))
    orders = orders.with_columns(spools=spools.clip(upper_bound=1e15))
    nearest = pl.col("spools").round()
    is_whole = (pl.col("spools") - nearest).abs() <= NEARLY_WHOLE * nearest + 1e-9 * nearest
    count = pl.when(is_whole).then(nearest).otherwise(pl.col("spools").ceil()).cast(pl.Int64)
    orders = orders.with_columns(pl.col("spool_count").fill_null(count))

    message = "quantity {value} is {spools:,.2f} spools of {spool_kg:,.6g} kg, so order {order_id} gets {spool_count:,}"
    remedy = "If the customer takes no more than that, give spool_count and a spool_kg that add up to it."
    report.rows(TABLE, orders.filter(~is_whole), "rounded_up", "quantity", message, remedy, "note")
    for name in texts.columns:
        (part,) = STAND_INS[name].parts
        is_given = report.faulty(TABLE, name) | pl.col(name).is_not_null()
        report.mark_cells(TABLE, orders.filter(is_given, pl.col(part).is_null()), part)
    return orders.drop("quantity", "spool_km", "unit", "kg_per_km", "spools")


def _check_amounts(report: Report, orders: pl.DataFrame) -> None:
    bare = orders.filter(pl.col("quantity").is_not_null(), pl.col("unit").is_null())
    more = f", like {bare.height - 1:,} more" * (bare.height > 1)
    message = "quantity {value} has no unit, so it is read in kg" + more
    remedy = 'Give it one, or set inputs.tables.orders.units.quantity to "kg", "km" or "spools".'
    report.first(TABLE, bare, "missing_unit", "quantity", message, remedy, "warning")
    lacks_wires = pl.col("wire_count").is_null() & ~report.faulty(TABLE, "wire_count")
    lengths = {"quantity": pl.col("unit").is_in(list(UNITS["km"])), "spool_km": pl.lit(True)}
    for name, is_length in lengths.items():
        empty = orders.filter(pl.col(name) <= 0)
        report.rows(TABLE, empty, "out_of_range", name, "{column} {value} must be above 0", "Correct the value.")
        unweighed = orders.filter(pl.col(name) > 0, is_length, lacks_wires)
        message = "{value} is a length, and with no wire_count it has no weight"
        report.rows(TABLE, unweighed, "length_without_wires", name, message, "Fill in wire_count, or give it in kg.")
