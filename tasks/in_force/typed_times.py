"""A workbook shows times to the minute, and with no year. One that is typed as it is shown gets back what it hides."""

import re
from collections import defaultdict
from datetime import datetime, timedelta

import polars as pl

from ...schemas.inputs import INPUTS
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ..audit import fill_blank_ends
from ..validate.cells.times import read_time

MINUTE = timedelta(minutes=1)
NO_YEAR = re.compile(r"((?:\w+,? )?\d\d? [^\W\d]{3,})((?: \d\d?:\d\d)?)")


def with_years(raw: Tables, table: str, as_of: datetime) -> Tables:
    """Excel keeps `Wed 04 Nov 10:00` as text. It is in the year that brings it nearest to `as_of`."""
    rows = raw[f"raw.{table}"]
    for name in (name for name, column in INPUTS[table].columns.items() if column.kind == "time"):
        typed = filter(None, map(NO_YEAR.fullmatch, rows[name].drop_nulls().unique()))
        rows = rows.with_columns(rows[name].replace({found[0]: _with_year(found, as_of) for found in typed}))
    return {**raw, f"raw.{table}": rows}


def _with_year(typed: re.Match[str], as_of: datetime) -> str:
    texts = (f"{typed[1]} {as_of.year + shift}{typed[2]}" for shift in (0, 1, -1))
    distances = {text: abs(written.day - as_of.date()) for text in texts for written in read_time(text).values()}
    return min(distances, key=distances.__getitem__, default=typed[0])


def to_the_second(plan: pl.DataFrame, unedited: pl.DataFrame, tables: Tables, settings: Settings) -> pl.DataFrame:
    """Each typed start moves past what ends within its minute, and each typed end to where the work really ends."""
    typed_starts, typed_ends = _typed(plan, unedited, "start"), _typed(plan, unedited, "end")
    if not (typed_starts.is_not_null().any() or typed_ends.is_not_null().any()):
        return plan
    exact = plan
    for _ in range(typed_starts.count() + 1):  # One start may follow from the end of another typed operation.
        worked_out = fill_blank_ends(tables, exact.with_columns(pl.when(typed_ends.is_null()).then("end")), settings)
        is_as_typed = (worked_out["end"] - typed_ends).is_between(
            -MINUTE, MINUTE + exact["start"] - plan["start"], "none"
        )
        ends = pl.when(is_as_typed | plan["end"].is_null()).then(worked_out["end"]).otherwise(plan["end"])
        timed = exact.with_columns(end=ends)
        starts = _starts(timed, typed_starts, unedited, tables, settings)
        if starts.equals(exact["start"]):
            return timed
        exact = exact.with_columns(start=starts)
    return exact


def _typed(plan: pl.DataFrame, unedited: pl.DataFrame, column: str) -> pl.Series:
    """The times that are whole minutes and not as they were written. The others are null."""
    key = ["order_id", "machine_id", column]
    marked = plan.join(unedited.select(*key, as_written=True).unique(), on=key, how="left", maintain_order="left")
    return marked.select(pl.when(pl.col("as_written").is_null(), pl.col(column).dt.second() == 0).then(column))[column]


def _starts(
    plan: pl.DataFrame, typed: pl.Series, unedited: pl.DataFrame, tables: Tables, settings: Settings
) -> pl.Series:
    on_machine, of_order = defaultdict(list), defaultdict(list)
    ends = pl.concat(rows.select("machine_id", "end") for rows in (plan, tables["clean.downtime"]))
    for machine_id, moment in (*ends.rows(), *tables["clean.machines"]["machine_id", "available_from"].rows()):
        on_machine[machine_id].append(moment)
    for order_id, release in tables["valid.orders"]["order_id", "release"].rows():
        of_order[order_id] += [release, tables["clean.snapshot"]["as_of"][0]]
    for order_id, drawn in plan.filter(stage=1).drop_nulls("end")["order_id", "end"].rows():
        of_order[order_id] += [drawn, drawn + timedelta(hours=settings.transport_hours)]

    def start(order_id: str, machine_id: str, shown: datetime) -> datetime:
        written = unedited.filter(order_id=order_id, machine_id=machine_id)["start"]
        moments = (shown, *written, *on_machine[machine_id], *of_order[order_id])
        return max(moment for moment in moments if moment and shown <= moment < shown + MINUTE)

    rows = zip(plan["order_id"], plan["machine_id"], typed, strict=True)
    moved = [shown and start(order_id, machine_id, shown) for order_id, machine_id, shown in rows]
    return pl.Series("start", moved, typed.dtype).fill_null(plan["start"])
