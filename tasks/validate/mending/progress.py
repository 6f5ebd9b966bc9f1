"""Cleans the floor's confirmations, row by row. The floor's word wins, so a row is mended rather than refused.

What they add up to is left to the ledger, which `derive.begun` keeps.
"""

from datetime import datetime

import polars as pl

from ....schemas.settings.inputs import InputSettings
from ....sql.runner import Tables
from ..checks.references import check_reference
from ..report import Report
from .quantities import IS_REVERSAL, as_pieces

TABLE = "progress"
start, end, kg, final, status = (pl.col(name) for name in ("start", "end", "done_kg", "final", "status"))


def clean_progress(
    report: Report, frames: dict[str, pl.DataFrame], gone: pl.Series, as_of: datetime | None, settings: InputSettings
) -> pl.DataFrame:
    """Rows of orders that are not listed stay. `gone` names those that their status has left out."""
    rows = frames[TABLE]
    if rows.is_empty() or as_of is None:
        return rows.clear()
    machines, spool_types = frames["machines"]["machine_id"], frames["spool_types"]["spool_type"]
    rows = _begun(report, rows, as_of)
    check_reference(report, TABLE, rows, "machine_id", machines, consequence=", so the row is ignored")
    check_reference(report, TABLE, rows, "spool_type", spool_types, consequence=", so it counts as blank")
    rows = rows.filter(pl.col("machine_id").is_in(machines.implode()), pl.col("order_id").is_not_null()).with_columns(
        *(pl.when(~report.faulty(TABLE, column)).then(column) for column in ("done_kg", "lots", "spool_type")),
        start=pl.coalesce("start", "end", as_of),
        # An end that cannot be read still says that the work has stopped; a weight that cannot, that it may be short.
        end=pl.coalesce("end", pl.when(report.faulty(TABLE, "end")).then(as_of)),
        final=final.fill_null(pl.when(report.faulty(TABLE, "done_kg")).then(False)),
    )
    rows = as_pieces(report, _within_time(report, rows, as_of), frames, settings)
    rows = _with_ends(report, rows, as_of).sort("row")
    _warn_of_strangers(report, rows, pl.concat([frames["orders"]["order_id"], gone]))
    return rows


def _begun(report: Report, rows: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    """A list of work orders also holds those that are still to come."""
    has_no_start = start.is_null() & ~report.faulty(TABLE, "start")
    has_nothing = (kg.fill_null(0) == 0) & ~final.fill_null(False) & (status != "closed")
    is_ahead = (start > as_of).fill_null(False) & has_nothing
    message = "start {value} is after as_of, and nothing is done; the work is taken as not begun"
    _warn(report, rows.filter(is_ahead), "confirmed_ahead", "start", message, "Give actual times, not planned ones.")
    has_ended = (end <= as_of).fill_null(False) & kg.is_null()
    rows = rows.filter(~is_ahead, ~(has_no_start & has_nothing & ~has_ended))
    message = "start is blank; the work is taken to have begun at its end, or else at as_of"
    _warn(report, rows.filter(has_no_start, ~IS_REVERSAL), "blank_cell", "start", message, "Fill it in.")
    return rows


def _within_time(report: Report, rows: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    message = "end {value} is before start; the work is taken to have ended when it began"
    _warn(report, rows.filter(end < start), "times_reversed", "end", message, "Correct one of them.")
    remedy = "Check the time, and the snapshot's as_of."
    message = "start {value} is after as_of; the operation is taken to begin at as_of"
    _warn(report, rows.filter(start > as_of), "confirmed_ahead", "start", message, remedy)
    message = "end {value} is after as_of; the operation is taken as still running"
    _warn(report, rows.filter(end > as_of), "confirmed_ahead", "end", message, remedy)
    rows = rows.with_columns(end=pl.when(end <= as_of).then(pl.max_horizontal(start, end)))
    return rows.with_columns(pl.col("start", "end").clip(upper_bound=as_of))


def _with_ends(report: Report, rows: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    """A row with no end stops when other work begins on its machine, or if its status or `final` says that it has."""
    work = rows.filter(~IS_REVERSAL).sort("start", end.is_null(), "row").with_row_index("turn")
    later = work.select("machine_id", next_turn="turn", next_order="order_id", next_start=start, is_open=end.is_null())
    followers = (
        work.filter(end.is_null())
        .join(later, on="machine_id")
        .filter(pl.col("next_turn") > pl.col("turn"), pl.col("is_open") | (pl.col("next_order") != pl.col("order_id")))
        .sort("next_turn")
        .unique("row", keep="first")
    )
    rows = rows.join(followers["row", "next_order", "next_start"], on="row", how="left")
    is_over, is_held = final.fill_null(False) | (status == "closed"), (status == "held") & ~final.fill_null(False)
    is_followed = pl.col("next_start").is_not_null() & ~is_over & ~is_held
    message = "order {order_id} has no end on {machine_id}, where {next_order} has followed it; it stopped then"
    overtaken = rows.filter(is_followed, pl.col("next_order") != pl.col("order_id"))
    _warn(report, overtaken, "unconfirmed_end", "end", message, "Confirm its end, and its done_kg.")
    is_untold = is_held & end.is_null() & kg.is_null()
    message = "order {order_id} is paused ({said_by}), but the row has no end and no done_kg; it counts for nothing"
    _warn(report, rows.filter(is_untold), "unconfirmed_end", "end", message, "Give the time of the pause, or done_kg.")
    stopped = pl.when(IS_REVERSAL | is_untold).then(start).when(is_over | is_held).then(as_of)
    return rows.with_columns(
        end=pl.coalesce(end, pl.min_horizontal("next_start", stopped)),
        final=final.fill_null(pl.when(is_followed | is_held).then(False)),
    )


def _warn_of_strangers(report: Report, rows: pl.DataFrame, order_ids: pl.Series) -> None:
    strangers = rows.filter(~pl.col("order_id").is_in(order_ids.drop_nulls().implode()))
    message = "order {order_id} is running on {machine_id}, but is not in orders; the machine is taken as free"
    remedy = "List the order, confirm its end, or give the machine an available_from."
    _warn(report, strangers.filter(end.is_null()), "unknown_order", "order_id", message, remedy)
    finished = strangers.drop_nulls("end")
    more = f", as do {finished.height - 1:,} more such rows" if finished.height > 1 else ""
    message = "order {order_id} is not in orders, so its finished operation counts only in the actuals" + more
    remedy = "If the order is still open, list it."
    report.first(TABLE, finished, "finished_order", "order_id", message, remedy, "note")


def _warn(report: Report, rows: pl.DataFrame, check_name: str, column: str | None, message: str, remedy: str) -> None:
    report.rows(TABLE, rows, check_name, column, message, remedy, "warning")


def reports_progress(tables: Tables) -> bool:
    """An empty table says that nothing has begun. A missing one says nothing."""
    return not tables["valid.progress"].is_empty() or "progress" in tables["raw.files"]["table_name"]
