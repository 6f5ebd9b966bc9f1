"""Checks that no two rows share a key."""

import json

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.names import fold
from ..report import Report
from .hidden_keys import ITEM, with_differences

HOMES = {
    "order_id": ("orders", "order_id"),
    "machine_id": ("machines", "machine_id"),
    "spool_type": ("spool_types", "spool_type"),
    "wip_spool_type": ("spool_types", "spool_type"),
    "location": ("machines", "location"),
    "wip_location": ("machines", "location"),
}
"""For each column of ids, the table and the column that spell them."""
SECOND_PASS = "If it is a second pass, sum the hours in one row. If it is a copy, remove it."


def check_key(report: Report, table: str, frame: pl.DataFrame) -> pl.DataFrame:
    """The table without the rows that only repeat another, as a join in an export makes them do."""
    key = INPUTS[table].key
    if not key or not _may_repeat(frame, key):
        return frame
    shared = frame.drop_nulls(key).filter(pl.struct(key).is_duplicated())
    shared = with_differences(report, table, shared, key)
    if len(key) > 1:
        repeats = shared.filter(~pl.struct(*INPUTS[table].columns).is_first_distinct())
        if table == "routings":  # Two passes of the same length are twice the work.
            repeats = repeats.filter(~pl.col("is_key"))
        remedy = SECOND_PASS if table == "routings" else "Remove it."
        message = "the row repeats line {first_line}{but}, and is ignored"
        repeats = repeats.with_columns(but=pl.format(" but for the ignored column '{}'", "differs").fill_null(""))
        report.rows(table, repeats, "repeated_row", None, message, remedy, "warning")
        frame, shared = (rows.join(repeats, on="row", how="anti", maintain_order="left") for rows in (frame, shared))
    later = shared.filter(~pl.struct(key).is_first_distinct())
    for (differs,), rows in later.group_by("differs", maintain_order=True):
        message = ", ".join(f"{name} {{{name}}}" for name in key) + " is also on line {first_line}"
        message += "; the rows differ in the ignored column {differs!r}" * bool(differs)
        rows = rows.with_columns(remedy=pl.lit(_remedy(report, table, differs)))
        report.rows(table, rows, "duplicate_key", key[0], message, "{remedy}")
    return frame


def _remedy(report: Report, table: str, differs: str | None) -> str:
    """Never simply to delete a row: it may be real demand, or real work."""
    name, *further = INPUTS[table].key
    if table == "current_plan":
        return "If they are two lots, give each its own number, or leave lot blank. If one is out of date, remove it."
    if table == "routings" and not (differs and ITEM.fullmatch(fold(differs))):
        return "If the order needs both, sum their hours in one row. If one is out of date, remove that one."
    home = HOMES[name][0]
    thing = home.removesuffix("s").replace("_", " ")
    if not differs:
        return (
            f"If they are two {thing}s, give each an id of its own. If one is a copy or out of date, remove that one."
        )
    headers = json.dumps([*report.headers(home if further else table, name), differs], ensure_ascii=False)
    setting = f"inputs.tables.{home}.columns.{name} = {headers}"
    return f"If each is a separate {thing}, set {setting}. If one is out of date, remove that one."


def _may_repeat(frame: pl.DataFrame, key: list[str]) -> bool:
    """Sorted hashes take a fraction of the memory that grouping millions of keys does."""
    hashes = frame[key[0]].hash()
    for seed, name in enumerate(key[1:], 1):
        hashes = hashes * 31 + frame[name].hash(seed)
    hashes = hashes.sort()
    return (hashes.head(-1) == hashes.tail(-1)).any()
