"""Checks that no two rows share a key, and that every reference names a row that exists."""

import polars as pl

from ...schemas.inputs import INPUTS
from ...schemas.inputs.tables import Severity
from ...schemas.names import nearest
from .report import Report

HOMES = {
    "order_id": ("orders", "order_id"),
    "machine_id": ("machines", "machine_id"),
    "spool_type": ("spool_types", "spool_type"),
    "wip_spool_type": ("spool_types", "spool_type"),
    "location": ("machines", "location"),
    "wip_location": ("machines", "location"),
}
"""For each column of ids, the table and the column that spell them."""
MAX_SUGGESTIONS = 20


def check_key(report: Report, table: str, frame: pl.DataFrame) -> pl.DataFrame:
    """The table without the rows that only repeat another, as a join in an export makes them do."""
    key = INPUTS[table].key
    if not key or not _may_repeat(frame, key):
        return frame
    shared = frame.drop_nulls(key).filter(pl.struct(key).is_duplicated())
    shared = shared.with_columns(first_line=pl.col("line").first().over(key))
    if len(key) > 1:
        repeats = shared.filter(~pl.struct(*INPUTS[table].columns).is_first_distinct())
        message = "the row repeats line {first_line}, and is ignored"
        report.rows(table, repeats, "repeated_row", None, message, "Remove it.", "warning")
        frame, shared = (rows.join(repeats, on="row", how="anti", maintain_order="left") for rows in (frame, shared))
    named = ", ".join(f"{name} {{{name}}}" for name in key)
    later = shared.filter(~pl.struct(key).is_first_distinct())
    report.rows(
        table, later, "duplicate_key", key[0], named + " is also on line {first_line}", "Keep only one of them."
    )
    return frame


def _may_repeat(frame: pl.DataFrame, key: list[str]) -> bool:
    """Sorted hashes take a fraction of the memory that grouping millions of keys does."""
    hashes = frame[key[0]].hash()
    for seed, name in enumerate(key[1:], 1):
        hashes = hashes * 31 + frame[name].hash(seed)
    hashes = hashes.sort()
    return (hashes.head(-1) == hashes.tail(-1)).any()


def check_reference(
    report: Report,
    table: str,
    frame: pl.DataFrame,
    column: str,
    known: pl.Series,
    severity: Severity | None = None,
    consequence: str = "",
) -> None:
    home = HOMES[column][0]
    unknown = frame.select("row", column).filter(~pl.col(column).is_in(known.drop_nulls().implode()))
    unknown = unknown.filter(~report.faulty(table, column))
    guesses = {
        name: f" Did you mean {guess!r}?"
        for name in unknown[column].unique(maintain_order=True).head(MAX_SUGGESTIONS)
        if (guess := nearest(name, known.drop_nulls().head(5000), likeness=0.95))
    }
    hint = pl.col(column).replace_strict(guesses, default="", return_dtype=pl.String)
    message, remedy = f"{{column}} {{value}} is not in {home}{consequence}", f"Correct it, or add it to {home}.{{hint}}"
    check_name = f"unknown_{HOMES[column][1].removesuffix('_id')}"
    report.rows(table, unknown.with_columns(hint=hint), check_name, column, message, remedy, severity)
