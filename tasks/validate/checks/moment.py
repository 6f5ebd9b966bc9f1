"""Finds `as_of`, and checks that it is fresh and that every other time lies within the horizon."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.limits import HORIZON_DAYS
from ....schemas.inputs.machine_time import NO_END
from ....schemas.settings import Settings
from ..report import Report

YEARS = range(1970, 2200)


def find_as_of(report: Report, snapshot: pl.DataFrame, settings: Settings, *, usable: bool) -> datetime | None:
    """None if a finding says why there is none."""
    zone = ZoneInfo(settings.timezone) if settings.timezone else None
    if settings.as_of and settings.as_of.tzinfo and not zone:
        message = "the as_of setting has a time zone, but the plant's is not set"
        report.table(None, "no_timezone", message, "Set timezone, or give as_of on the plant's clock.")
        return None
    if settings.as_of:
        as_of = settings.as_of.astimezone(zone) if settings.as_of.tzinfo else settings.as_of
        as_of = as_of.replace(tzinfo=None, microsecond=0)
    elif usable and snapshot["as_of"].n_unique() != 1:
        message = f"the table must give one as_of, but has {snapshot.height} rows"
        report.table("snapshot", "not_one_row", message, "Give one row, with the time of the export.", column="as_of")
        return None
    else:
        as_of = snapshot["as_of"].first()
    if not isinstance(as_of, datetime):
        return None
    if as_of.year not in YEARS:
        report.table("snapshot", "out_of_range", f"as_of {as_of} cannot be right", "Correct it.", column="as_of")
        return None
    age_days = (datetime.now(zone).replace(tzinfo=None) - as_of) / timedelta(days=1)
    if not settings.as_of and 0 < settings.inputs.stale_after_days < age_days:
        message = f"as_of {{value}} is {age_days:.0f} days ago"
        remedy = "Export a fresh snapshot. To replay an old one, give --as-of or set inputs.stale_after_days = 0."
        report.rows("snapshot", snapshot.head(1), "stale_as_of", "as_of", message, remedy, "warning")
    return as_of


def within_horizon(report: Report, table: str, frame: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    """The table, with 9999-12-31 as no due date, and as a machine that is never available."""
    first, last = as_of - timedelta(HORIZON_DAYS), as_of + timedelta(HORIZON_DAYS)
    if table == "orders":
        frame = frame.with_columns(due=pl.when(pl.col("due") != NO_END).then("due"))
    if table == "downtime":
        return frame
    for name, column in INPUTS[table].columns.items():
        if column.kind == "time":
            # A release or an availability long ago holds nothing back.
            is_never = (pl.col(name) == NO_END) & (name == "available_from")
            is_far = ((pl.col(name) > last) & ~is_never) | ((pl.col(name) < first) & column.required)
            message = f"{{column}} {{value}} is past the horizon of {HORIZON_DAYS:,} days around as_of"
            remedy = "Correct the year." + " Write 9999-12-31 for no due date." * (name == "due")
            report.rows(table, frame.filter(is_far), "past_horizon", name, message, remedy)
            frame = frame.with_columns(pl.when(is_never).then(name).otherwise(pl.col(name).clip(first, last)))
    return frame
