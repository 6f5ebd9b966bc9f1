"""Warns of data that is valid, but probably wrong."""

from datetime import datetime, timedelta

import polars as pl

from ....schemas.inputs.strands import SAYS_TINNED
from ....schemas.names import fold
from ..cells.rule_words import LONGEST_USUAL_HOURS
from ..report import Report

USUAL = {
    ("orders", "diameter_mm"): (0.01, 5, "mm"),
    ("machines", "diameter_mm"): (0.01, 5, "mm"),
    ("orders", "spool_kg"): (0.5, 10_000, "kg"),
    ("spool_types", "max_kg"): (2, 10_000, "kg"),
    ("machines", "changeover_hours"): (0, 12, "hours"),
    ("machines", "changeover_hours_per_mm"): (0, 240, "hours"),
    ("changeovers", "hours"): (0, LONGEST_USUAL_HOURS, "hours"),
    ("machine_rates", "metres_per_minute"): (1, 10_000, "metres a minute"),
    ("machine_rates", "efficiency"): (0.2, 1.2, "of the speed"),
    ("machine_rates", "minutes_per_spool"): (0, 120, "minutes"),
}
LIKE_METRES_A_SECOND = {1: 60, 2: 10}
"""By stage, the speed that lines stay below in m/s, and above in metres a minute."""
ODD_RATIO = 200
"""A run time this many times its peers', or this many times below, is odd."""
FAR_DAYS = 730
SMALL_TABLE_ROWS = 4
CHECK_UNIT = "Check the value, its decimal mark and its unit."


def warn_of_odd_values(report: Report, frames: dict[str, pl.DataFrame], as_of: datetime | None) -> None:
    sound = {table: frames[table].filter(~report.faulty(table)) for table, _ in USUAL}
    for (table, name), (low, high, unit) in USUAL.items():
        message = f"{{column}} {{value}} is outside the usual {low:,} to {high:,} {unit}"
        odd = sound[table].filter(~pl.col(name).is_between(low, high))
        remedy = CHECK_UNIT + " To forbid a change, write X for its hours." * (table == "changeovers")
        report.rows(table, odd, "unusual_value", name, message, remedy, "warning")
    orders = sound["orders"]
    message = "release {value} is after the due date, so the order will be late"
    late = orders.filter(pl.col("release") > pl.col("due"))
    report.rows("orders", late, "released_after_due", "release", message, "Check both dates.", "warning")
    if as_of:
        far = orders.filter((pl.col("due") - as_of).abs() > timedelta(FAR_DAYS))
        message = "due {value} is more than two years from as_of"
        report.rows("orders", far, "unusual_value", "due", message, "Check the year.", "warning")
    _warn_of_unmarked_tin(report, orders)
    _warn_of_slow_lines(report, sound["machine_rates"], sound["machines"])
    _warn_of_similar_locations(report, sound["machines"])
    _warn_of_run_times(report, frames["routings"], sound["machines"])


def _warn_of_unmarked_tin(report: Report, orders: pl.DataFrame) -> None:
    if {"tinned", "job"}.isdisjoint(report.columns("orders")):
        unmarked = orders.filter(~pl.col("tinned"), pl.col("material").str.contains(SAYS_TINNED))
        message = "material {value} sounds tinned, but with no column tinned its wire is taken as plain"
        remedy = "Add the column, or name its header in inputs.tables.orders.columns.tinned."
        report.first("orders", unmarked, "unmarked_tin", "material", message, remedy, "warning")


def _warn_of_slow_lines(report: Report, rates: pl.DataFrame, machines: pl.DataFrame) -> None:
    """One warning for each stage, since a whole column is usually in the wrong unit."""
    speed = pl.col("metres_per_minute")
    for stage, least in LIKE_METRES_A_SECOND.items():
        slow = rates.filter(speed >= 1, speed < least).join(machines.filter(stage=stage), on="machine_id", how="semi")
        message = (
            f"a speed of {{metres_per_minute:g}} m/min is slow for {'a buncher' if stage == 2 else 'drawing'}, "
            "and may be in m/s" + f"; {slow.height - 1:,} more rows are alike" * (slow.height > 1)
        )
        remedy = (
            'If it is, write "{metres_per_minute:g} m/s" in the cell. If the whole column is, '
            'set inputs.tables.machine_rates.units.metres_per_minute = "metres_per_second".'
        )
        report.first("machine_rates", slow.sort("row"), "slow_speed", "metres_per_minute", message, remedy, "warning")


def _warn_of_similar_locations(report: Report, machines: pl.DataFrame) -> None:
    folded = pl.Series("folded", [fold(name) or name for name in machines["location"]], pl.String)
    if folded.n_unique() == machines["location"].n_unique():
        return
    lines = pl.col("line").head(5).cast(pl.String).str.join(", ")
    spellings = machines.group_by(folded, "location", maintain_order=True).agg(pl.first("row"), pl.len(), lines=lines)
    # The rarer spelling is the likelier slip, and of two as rare the one in capitals.
    spellings = spellings.sort(-pl.col("len").cast(pl.Int64), pl.col("location").str.contains(r"^\P{Ll}*$"), "row")
    sites = spellings.with_columns(pl.col("location", "lines").first().over("folded").name.prefix("usual_"))
    message = "location {value} (line {lines}) counts as another site than {usual_location!r} (line {usual_lines})"
    odd = sites.filter(pl.col("location") != pl.col("usual_location"))
    report.rows(
        "machines", odd, "similar_location", "location", message, "If it is one site, spell it one way.", "warning"
    )


def _warn_of_run_times(report: Report, routings: pl.DataFrame, machines: pl.DataFrame) -> None:
    """A run time's peers are the order's others in the stage, and the stage's usual one."""
    hours, order = pl.col("hours"), ["drawing", "order_id"]
    drawing = pl.col("machine_id").is_in(machines.filter(stage=1)["machine_id"].implode())
    times = routings.lazy().filter(hours > 0, ~report.faulty("routings"))
    times = times.select("row", "order_id", "hours", drawing=drawing)
    spans = times.group_by(order).agg(low=hours.min(), high=hours.max()).collect(engine="streaming")
    spans = spans.with_columns(usual=(pl.col("low") * pl.col("high")).sqrt().quantile(0.5, "lower").over("drawing"))
    suspects = spans.filter(_far_apart("high", "low") | _unusual("high") | _unusual("low"))
    if suspects.is_empty():
        return
    # The usual time casts a vote too, which tells which of an order's two times is the odd one.
    middle = hours.append(pl.col("usual").first()).quantile(0.5, "lower").over(order)
    times = times.join(suspects.lazy(), on=order).collect(engine="streaming").sort("row")
    times = times.with_columns(peers=pl.when(_unusual("hours")).then("usual").otherwise(middle))
    message = "hours {value} is far from the {peers:.3g} hours of its peers"
    is_outlier = _far_apart("high", "low") & _far_apart("hours", "peers", ODD_RATIO**0.5)
    odd = times.filter(_unusual("hours") | is_outlier)
    report.rows("routings", odd, "unusual_run_time", "hours", message, CHECK_UNIT, "warning")


def _unusual(hours: str) -> pl.Expr:
    """Sample orders are tiny, so a time must be further below the usual one than above it."""
    return ~(pl.col(hours) / pl.col("usual")).is_between(1 / (4 * ODD_RATIO), ODD_RATIO)


def _far_apart(one: str, other: str, ratio: float = ODD_RATIO) -> pl.Expr:
    return ~(pl.col(one) / pl.col(other)).is_between(1 / ratio, ratio)


def warn_of_shrinkage(report: Report, previous_files: pl.DataFrame, unusable: set[str]) -> None:
    """A table that lost half its rows was probably exported with a filter, or cut off."""
    now = dict(report.files.select("table_name", "row_count").iter_rows())
    for table, before in previous_files.select("table_name", "row_count").iter_rows():
        if before >= SMALL_TABLE_ROWS and 2 * now.get(table, 0) <= before and table not in unusable:
            message = f"{table} has {now.get(table, 0):,} rows, and had {before:,} in the last snapshot"
            report.table(table, "table_shrank", message, "Check that the export is whole.", "warning")
