"""What each crew changes over, in order of time, and its load by shift."""

from datetime import timedelta
from typing import Any

import polars as pl

from ...sql.runner import Tables
from .sheet import SHARE, TENTHS, TENTHS_OR_BLANK, TEXT, TIME, WHOLE, Column, Sheets

WEEK = timedelta(days=7)
_CREW_AND_TIME = (Column("crew", 22), Column("start", 18, TIME), Column("end", 18, TIME))
WORK = (
    *_CREW_AND_TIME,
    Column("machine_id", 10),
    Column("changeover_hours", 10, "0.00", "Change-over, h"),
    Column("order_before_id", 11, TEXT, "From order"),
    Column("order_id", 11, TEXT, "To order"),
    Column("construction", 21),
    Column("spool_type", 8),
    Column("changeover_causes", 26, TEXT, "Changeover for", is_prose=True, is_optional=True),
    Column("setter_wait_hours", 11, TENTHS_OR_BLANK, "Machine has waited, h"),
    Column("late_hours", 8, TENTHS_OR_BLANK, is_alarming=True),
)
LOAD = (
    *_CREW_AND_TIME,
    Column("size", 9, WHOLE, "Setters"),
    Column("changeovers", 14, WHOLE),
    Column("busy_hours", 10, TENTHS, "Work, h"),
    Column("utilisation_share", 9, SHARE, "Busy"),
    Column("setter_wait_hours", 12, TENTHS_OR_BLANK, "Machines wait, h"),
)


def add_crew_lists(sheets: Sheets, tables: Tables) -> None:
    if tables["results.crew_work"].is_empty():
        return
    before = pl.col("order_id").shift().over("machine_id", order_by="position")
    operations = tables["results.operations"].with_columns(order_before_id=before).drop("order_id", "end")
    work = tables["results.crew_work"].join(operations, on=["machine_id", "start"])
    for name, rows, columns in (("Crews", work, WORK), ("Crew load", tables["kpi.crews"], LOAD)):
        rows = rows.sort("crew", "start", columns[3].name)
        firsts = rows["crew"].is_first_distinct().arg_true() + 1
        sheets.add_table(name, rows, columns).set_h_pagebreaks(firsts[1:].to_list())


def crew_weeks(tables: Tables) -> list[dict[str, Any]]:
    """Each crew's first seven days. A shift's `left` and `width` are shares of those."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    left, right = ((pl.col(name) - as_of).clip(upper_bound=WEEK) / WEEK for name in ("start", "end"))
    shifts = tables["kpi.crews"].filter(pl.col("start") < as_of + WEEK).with_columns(left=left, width=right - left)
    setter_hours = pl.col("size") * (pl.col("end") - pl.col("start")).dt.total_seconds() / 3600
    weeks = shifts.sort("crew", "start").group_by("crew", maintain_order=True)
    return weeks.agg(
        pl.sum("changeovers", "setter_wait_hours"),
        utilisation_share=pl.sum("busy_hours") / setter_hours.sum(),
        shifts=pl.struct(pl.exclude("crew")),
    ).to_dicts()
