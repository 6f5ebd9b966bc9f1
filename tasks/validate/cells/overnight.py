"""Reads a night in a table that has one date for both a start and an end."""

from datetime import timedelta

import polars as pl

from ..report import Report


def with_nights(report: Report, table: str, frame: pl.DataFrame) -> pl.DataFrame:
    """An end before its start is on the next day, since the file has no way to say so."""
    start, end = report.headers(table, "start"), report.headers(table, "end")
    if len(end) < 2 or start[0] != end[0]:
        return frame
    is_night = (pl.col("start") - pl.col("end")).is_between(timedelta(0), timedelta(days=1), closed="none")
    return frame.with_columns(end=pl.when(is_night).then(pl.col("end") + timedelta(days=1)).otherwise("end"))
