"""Warns of data that is valid, but probably wrong."""

from datetime import datetime, timedelta

import polars as pl

from ...schemas.inputs.names import fold
from .report import Report

USUAL = {
    ("orders", "diameter_mm"): (0.01, 5, "mm"),
    ("machines", "diameter_mm"): (0.01, 5, "mm"),
    ("orders", "spool_kg"): (0.5, 10_000, "kg"),
    ("spool_types", "max_kg"): (2, 10_000, "kg"),
    ("machines", "changeover_hours"): (0, 12, "hours"),
}
ODD_RATIO = 200
"""A run time this many times its peers', or this many times below, is odd."""
FAR_DAYS = 730
SMALL_TABLE_ROWS = 4
CHECK_UNIT = "Check the value, its decimal mark and its unit."


def warn_of_odd_values(report: Report, frames: dict[str, pl.DataFrame], as_of: datetime | None) -> None:
    sound = {table: frames[table].filter(~report.faulty(table)) for table in ("orders", "machines", "spool_types")}
    for (table, name), (low, high, unit) in USUAL.items():
        message = f"{{column}} {{value}} is outside the usual {low:,} to {high:,} {unit}"
        odd = sound[table].filter(~pl.col(name).is_between(low, high))
        report.rows(table, odd, "unusual_value", name, message, CHECK_UNIT, "warning")
    orders = sound["orders"]
    message = "release {value} is after the due date, so the order will be late"
    late = orders.filter(pl.col("release") > pl.col("due"))
    report.rows("orders", late, "released_after_due", "release", message, "Check both dates.", "warning")
    if as_of:
        far = orders.filter((pl.col("due") - as_of).abs() > timedelta(FAR_DAYS))
        message = "due {value} is more than two years from as_of"
        report.rows("orders", far, "unusual_value", "due", message, "Check the year.", "warning")
    _warn_of_similar_locations(report, sound["machines"])
    _warn_of_run_times(report, frames["routings"], sound["machines"])


def _warn_of_similar_locations(report: Report, machines: pl.DataFrame) -> None:
    folded = pl.Series("folded", [fold(name) or name for name in machines["location"]], pl.String)
    sites = machines.with_columns(folded).with_columns(usual=pl.col("location").first().over("folded"))
    message = "location {value} counts as another site than {usual!r}"
    odd = sites.filter(pl.col("location") != pl.col("usual")).unique("location", keep="first", maintain_order=True)
    report.rows("machines", odd, "similar_location", "location", message, "Spell each site one way.", "warning")


def _warn_of_run_times(report: Report, routings: pl.DataFrame, machines: pl.DataFrame) -> None:
    """A run time's peers are the order's others in the stage, and the other orders' there."""
    hours = pl.col("hours")
    drawing = pl.col("machine_id").is_in(machines.filter(stage=1)["machine_id"].implode())
    times = routings.select("row", "order_id", "hours", drawing=drawing).filter(hours > 0, ~report.faulty("routings"))
    spans = times.group_by("drawing", "order_id").agg(low=hours.min(), middle=hours.median(), high=hours.max())
    spans = spans.with_columns(usual=pl.col("middle").median().over("drawing"))
    suspects = spans.filter(pl.col("high") > ODD_RATIO * pl.min_horizontal("low", "usual"))
    if suspects.is_empty():
        return
    times = times.join(suspects, on=["drawing", "order_id"], maintain_order="left")
    is_long, is_short = hours > ODD_RATIO * pl.col("usual"), hours * ODD_RATIO < pl.col("middle")
    is_short &= pl.col("middle") <= ODD_RATIO * pl.col("usual") / 2
    odd = times.filter(is_long | is_short | (hours > ODD_RATIO * pl.col("middle")) | _is_odd_one_of_two())
    odd = odd.with_columns(peers=pl.when(is_long).then("usual").when(is_short).then("middle").otherwise("low"))
    message = "hours {value} is far from the {peers:.4g} hours of its peers"
    report.rows("routings", odd, "unusual_run_time", "hours", message, CHECK_UNIT, "warning")


def _is_odd_one_of_two() -> pl.Expr:
    """The median of two lies halfway to the odd one, so they are compared with each other."""
    is_pair = pl.len().over("drawing", "order_id") == 2
    return is_pair & (pl.col("hours") > ODD_RATIO * pl.col("low")) & (pl.col("hours") > 10 * pl.col("usual"))


def warn_of_shrinkage(report: Report, previous_files: pl.DataFrame, unusable: set[str]) -> None:
    """A table that lost half its rows was probably exported with a filter, or cut off."""
    now = dict(report.files.select("table_name", "row_count").iter_rows())
    for table, before in previous_files.select("table_name", "row_count").iter_rows():
        if before >= SMALL_TABLE_ROWS and 2 * now.get(table, 0) <= before and table not in unusable:
            message = f"{table} has {now.get(table, 0):,} rows, and had {before:,} in the last snapshot"
            report.table(table, "table_shrank", message, "Check that the export is whole.", "warning")
