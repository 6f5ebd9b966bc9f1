"""Makes the `done_kg` of each confirmation its own piece of work, told once."""

from collections import defaultdict

import polars as pl

from ....schemas.settings.inputs import InputSettings
from ....sql.runner import Row
from ..report import Report

kg, end = pl.col("done_kg"), pl.col("end")
BEGINNING = ["order_id", "machine_id", "start"]
IS_REVERSAL = (kg < 0).fill_null(False)


def as_pieces(
    report: Report, rows: pl.DataFrame, frames: dict[str, pl.DataFrame], settings: InputSettings
) -> pl.DataFrame:
    """A closed row's 0 is marked as not final where it is known to be a quantity. Otherwise deriving weighs it up."""
    if settings.done_kg == "ignored":
        # An ERP that cuts an order's weight as work goes on gives 0 for what is running.
        rows = rows.with_columns(done_kg=pl.when(end.is_null(), kg == 0).then(kg))
    is_quantity = settings.done_kg is not None or (rows["done_kg"] != 0).any()
    rows = _told_once(report, _without_reversed(rows), is_total=settings.done_kg == "total")
    if settings.done_kg == "total":
        rows = _from_totals(rows, frames, settings.done_tolerance)
    return rows.with_columns(pl.col("final").fill_null(pl.when(is_quantity, kg == 0, end.is_not_null()).then(False)))


def _without_reversed(rows: pl.DataFrame) -> pl.DataFrame:
    """A row and its mirror image cancel out, so that the work can be confirmed anew under the same times."""
    alike = [*BEGINNING, "end", kg.abs()]
    pairs = pl.min_horizontal(IS_REVERSAL.sum().over(alike), (~IS_REVERSAL).sum().over(alike))
    return rows.filter(pl.int_range(pl.len()).over(*alike, IS_REVERSAL) >= pairs)


def _told_once(report: Report, rows: pl.DataFrame, *, is_total: bool) -> pl.DataFrame:
    """Rows with one machine and one start are one confirmation, unless their ends differ. The largest holds."""
    same = [*BEGINNING, "end", IS_REVERSAL]
    rows = rows.sort("done_kg", descending=True, nulls_last=True, maintain_order=True).with_columns(
        kept_line=pl.col("line").first().over(same),
        final=pl.col("final").max().over(same),
        is_repeat=pl.int_range(pl.len()).over(same) > 0,
    )
    closed_kg = kg.filter(end.is_not_null(), ~pl.col("is_repeat"))
    closed_kg = (closed_kg.max() if is_total else closed_kg.sum()).over(BEGINNING)
    is_outdone = end.is_null() & ((closed_kg > 0) & (kg <= closed_kg)).fill_null(False)
    rows = rows.with_columns(
        is_repeat=pl.col("is_repeat") | is_outdone,
        kept_line=pl.when(is_outdone)
        .then(pl.col("line").filter(end.is_not_null()).first().over(BEGINNING))
        .otherwise("kept_line"),
        done_kg=pl.when(end.is_null(), not is_total).then(kg - closed_kg.clip(0)).otherwise(kg),
        has_weight=kg.fill_null(0) != 0,
    )
    message = "the row has the machine and the start of line {kept_line}, so only the larger done_kg counts"
    remedy = "If they are two pieces of work, add them up in one row."
    repeats = rows.filter("is_repeat", "has_weight").sort("row")
    report.rows("progress", repeats, "repeated_row", None, message, remedy, "warning")
    return rows.filter(~pl.col("is_repeat"))


def _from_totals(rows: pl.DataFrame, frames: dict[str, pl.DataFrame], tolerance: float) -> pl.DataFrame:
    """A drawing's total runs on from machine to machine, and a lot's on its buncher. Either may start again at 0."""
    drawers = set(frames["machines"].filter(stage=1)["machine_id"])
    order_kg = dict(frames["orders"].select("order_id", pl.col("spool_count") * pl.col("spool_kg")).rows())
    rows = rows.sort("start", "end", nulls_last=True)
    before: dict[tuple[str, str | None], Row] = defaultdict(lambda: {"done_kg": 0, "machine_id": None, "final": None})

    def starts_again(row: Row, last: Row) -> bool:
        has_fallen = row["done_kg"] < last["done_kg"]
        if row["machine_id"] in drawers:
            return has_fallen and row["machine_id"] != last["machine_id"]
        lot_kg = (order_kg.get(row["order_id"]) or 0) / row["lots"] if row["lots"] else 0
        is_another = lot_kg * (1 - tolerance) <= last["done_kg"] and row["done_kg"] <= lot_kg * (1 + tolerance)
        return has_fallen or (is_another and (last["final"] or last["done_kg"] >= int(lot_kg)))

    pieces = []
    for row in rows.iter_rows(named=True):
        key, piece = (row["order_id"], None if row["machine_id"] in drawers else row["machine_id"]), row["done_kg"]
        if piece is not None and piece >= 0:
            piece -= 0 if starts_again(row, before[key]) else before[key]["done_kg"]
            before[key] = row
        pieces.append(piece)
    return rows.with_columns(done_kg=pl.Series(pieces, dtype=pl.Float64))
