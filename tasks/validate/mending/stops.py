"""Cleans the downtime table, so that each row is one machine's stop and ends when the machine runs again."""

from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

import polars as pl

from ....schemas.inputs.limits import HORIZON_DAYS
from ....schemas.inputs.machine_time import NO_END
from ..checks.constraints import check_constraints
from ..checks.references import check_reference
from ..report import Report

TABLE = "downtime"
EVERY_MACHINE = ("all", "*")
start, end = pl.col("start"), pl.col("end")


def clean_stops(
    report: Report, stops: pl.DataFrame, machines: pl.DataFrame | None, as_of: datetime | None, zone: str | None
) -> pl.DataFrame:
    """`machines` is None if that table could not be read."""
    stops = in_clock_order(_with_ends(report, stops, as_of), zone)
    _refuse_blank_machines(report, stops)
    check_constraints(report, TABLE, stops)
    message = "the stop ends when it starts, so it stops nothing"
    remedy = "A date means 00:00. To stop for that whole day, end at 24:00."
    report.rows(TABLE, stops.filter(start == end), "empty_stop", "end", message, remedy, "warning")
    if machines is not None:
        stops = _for_each_machine(report, stops, machines)
    stops = stops.with_columns(end=pl.when(start < end).then(_exclusive_end()).otherwise(end))
    return _within_horizon(stops, as_of) if as_of else stops


def in_clock_order(spans: pl.DataFrame, zone: str | None) -> pl.DataFrame:
    """In the hour that autumn repeats, a span may end at an earlier time than it starts. Such a one is turned round."""
    backwards = spans.filter(end < start).select("start", "end").rows() if zone else []
    repeated = [moment for span in backwards for moment in span if zone and _is_repeated(moment, ZoneInfo(zone))]
    is_repeated = pl.all_horizontal(
        pl.col("start", "end").is_in(pl.Series(repeated, dtype=pl.Datetime("us")).implode())
    )
    turn = is_repeated & (start - end).is_between(timedelta(0), timedelta(hours=2))
    return spans.with_columns(
        start=pl.when(turn).then(end).otherwise(start), end=pl.when(turn).then(start).otherwise(end)
    )


def _is_repeated(moment: datetime, zone: ZoneInfo) -> bool:
    first, second = (zone.utcoffset(moment.replace(fold=fold)) or timedelta(0) for fold in (0, 1))
    return first > second


def _with_ends(report: Report, stops: pl.DataFrame, as_of: datetime | None) -> pl.DataFrame:
    """A stop that is closed is over, even if nobody has said when."""
    is_over = (pl.col("status") == "closed") & (start < as_of) & ~report.faulty(TABLE, "end") if as_of else False
    stops = stops.with_columns(end.fill_null(pl.when(is_over).then(as_of)))
    is_open = end.is_null() & start.is_not_null() & ~report.faulty(TABLE, "end")
    message = "the stop has no end, so {machine_id} is out of service from {start} on"
    remedy = "Give the end, or a guess at it. If there is none, write 9999-12-31."
    report.rows(TABLE, stops.filter(is_open), "stop_without_end", "end", message, remedy, "warning")
    return stops.with_columns(end=pl.when(is_open).then(NO_END).otherwise(end))


def _refuse_blank_machines(report: Report, stops: pl.DataFrame) -> None:
    blank = stops.filter(pl.col("machine_id").is_null() & ~report.faulty(TABLE, "machine_id"))
    remedy = "Name the machine. Write all to stop the whole plant, or the location in the column of that name."
    report.rows(TABLE, blank, "blank_cell", "machine_id", "{column} is blank", remedy)


def _for_each_machine(report: Report, stops: pl.DataFrame, machines: pl.DataFrame) -> pl.DataFrame:
    machine, location = pl.col("machine_id"), pl.col("location")
    is_unknown = ~machine.is_in(machines["machine_id"].drop_nulls().implode())
    is_wide = (is_unknown & machine.str.to_lowercase().is_in(EVERY_MACHINE)).fill_null(False)
    own, wide = stops.filter(~is_wide).with_columns(location=pl.lit(None, pl.String)), stops.filter(is_wide)
    sites = own.filter(is_unknown & machine.is_in(machines["location"].implode()))
    remedy = "Write all as the machine_id, and {value} in a column named location."
    report.rows(TABLE, sites, "unknown_machine", "machine_id", "{column} {value} is a location, not a machine", remedy)
    check_reference(report, TABLE, own, "machine_id", machines["machine_id"])
    check_reference(report, TABLE, wide, "location", machines["location"])
    spread = wide.drop("machine_id").join(machines.select("machine_id", site="location"), how="cross")
    spread = spread.filter(location.is_null() | (location == pl.col("site"))).select(own.columns)
    return pl.concat([own, spread]).sort("row", "machine_id")


def _exclusive_end() -> pl.Expr:
    """An ERP ends a day at 23:59 or 23:59:59, and a shift at 13:59:59. No work fits into what that leaves."""
    is_last_second = (end.dt.minute() == 59) & (end.dt.second() == 59)
    is_last_moment = is_last_second | (end.dt.time() == time(23, 59))
    return pl.when(is_last_moment).then(end.dt.truncate("1h") + timedelta(hours=1)).otherwise(end)


def _within_horizon(stops: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    first, last = as_of - timedelta(HORIZON_DAYS), as_of + timedelta(HORIZON_DAYS)
    relevant = stops.filter(~((end < first) | (start > last)).fill_null(False))
    return relevant.with_columns(start.clip(first), end=pl.when(end >= last).then(NO_END).otherwise(end))
