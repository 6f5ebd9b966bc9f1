"""Cleans the floor's confirmations, row by row. The floor's word wins, so a row is mended rather than refused.

What takes the routings or the plan in force to settle is left to `derive.begun`.
"""

from datetime import datetime

import polars as pl

from ....schemas.inputs import empty
from ....schemas.inputs.floor import ClosedProgress
from ....sql.runner import Tables
from ..checks.keys import check_reference
from ..report import Report

TABLE = "progress"
_IS_RUNNING = pl.col("end").is_null()


def clean_progress(report: Report, frames: dict[str, pl.DataFrame], as_of: datetime | None) -> pl.DataFrame:
    """The finished work of orders that are no longer listed stays, to become `clean.closed_progress`."""
    rows = frames[TABLE]
    if rows.is_empty() or as_of is None:
        return rows.clear()
    machines, spool_types = frames["machines"]["machine_id"], frames["spool_types"]["spool_type"]
    check_reference(report, TABLE, rows, "machine_id", machines, consequence=", so the row is ignored")
    check_reference(report, TABLE, rows, "spool_type", spool_types, consequence=", so it counts as blank")
    rows = rows.filter(pl.col("machine_id").is_in(machines.implode()), pl.col("order_id").is_not_null()).with_columns(
        *(pl.when(~report.faulty(TABLE, column)).then(column) for column in ("done_kg", "lots", "spool_type")),
        start=pl.coalesce("start", "end", as_of),
        # An end that cannot be read still says that the work is over.
        end=pl.coalesce("end", pl.when(report.faulty(TABLE, "end")).then(as_of)),
    )
    rows = _in_order_of_time(report, _without_repeats(report, rows), as_of)
    return _without_running_strangers(report, rows, frames["orders"]["order_id"])


def closed_progress(progress: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    closed = progress.join(orders, on="order_id", how="anti", maintain_order="left").drop_nulls("end")
    return closed.select(empty(ClosedProgress).columns)


def _without_repeats(report: Report, rows: pl.DataFrame) -> pl.DataFrame:
    """A machine begins one thing at a time. Of two confirmations of that, the further one holds."""
    operation = ["order_id", "machine_id", "start"]
    rows = rows.sort("end", "done_kg", descending=True, nulls_last=True, maintain_order=True)
    rows = rows.with_columns(kept_line=pl.col("line").first().over(operation))
    is_first = pl.struct(operation).is_first_distinct()
    message = "the row confirms the same operation as line {kept_line}, and is ignored"
    _warn(report, rows.filter(~is_first), "repeated_row", None, message, "Give one row for each operation.")
    return rows.filter(is_first).sort("start", _IS_RUNNING, "row")


def _in_order_of_time(report: Report, rows: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    message = "end {value} is before start; the operation is taken as finished"
    _warn(
        report, rows.filter(pl.col("end") < pl.col("start")), "times_reversed", "end", message, "Correct one of them."
    )
    remedy = "Check the time, and the snapshot's as_of."
    message = "start {value} is after as_of; the operation is taken to begin at as_of"
    _warn(report, rows.filter(pl.col("start") > as_of), "confirmed_ahead", "start", message, remedy)
    message = "end {value} is after as_of; the operation is taken as still running"
    _warn(report, rows.filter(pl.col("end") > as_of), "confirmed_ahead", "end", message, remedy)
    rows = rows.with_columns(
        end=pl.when(pl.col("end") <= as_of).then(pl.max_horizontal("start", "end")),
        next_start=pl.col("start").shift(-1).over("machine_id"),
        next_order=pl.col("order_id").shift(-1).over("machine_id"),
    )
    followed = rows.filter(_IS_RUNNING & pl.col("next_start").is_not_null())
    message = "order {order_id} has no end on {machine_id}, where {next_order} has followed it; it is taken as finished"
    _warn(report, followed, "unconfirmed_end", "end", message, "Confirm its end.")
    rows = rows.with_columns(pl.col("end").fill_null(pl.col("next_start")))
    return rows.with_columns(pl.col("start", "end").clip(upper_bound=as_of)).sort("row")


def _without_running_strangers(report: Report, rows: pl.DataFrame, order_ids: pl.Series) -> pl.DataFrame:
    is_known = pl.col("order_id").is_in(order_ids.drop_nulls().implode())
    message = "order {order_id} is running on {machine_id}, but is not in orders; the machine is taken as free"
    remedy = "List the order, confirm its end, or give the machine an available_from."
    _warn(report, rows.filter(~is_known & _IS_RUNNING), "unknown_order", "order_id", message, remedy)
    finished = rows.filter(~is_known & ~_IS_RUNNING)
    more = f", as do {finished.height - 1:,} more such rows" if finished.height > 1 else ""
    message = "order {order_id} is not in orders, so its finished operation counts only in the actuals" + more
    _warn(report, finished.head(1), "unknown_order", "order_id", message, "If the order is still open, list it.")
    return rows.filter(is_known | ~_IS_RUNNING)


def _warn(report: Report, rows: pl.DataFrame, check_name: str, column: str | None, message: str, remedy: str) -> None:
    report.rows(TABLE, rows, check_name, column, message, remedy, "warning")


def reports_progress(tables: Tables) -> bool:
    """An empty table says that nothing has begun. A missing one says nothing."""
    return not tables["valid.progress"].is_empty() or "progress" in tables["raw.files"]["table_name"]
