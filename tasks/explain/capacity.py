"""How full a group of like machines is, in words."""

from datetime import datetime

import polars as pl

from ...sql.runner import Row, Tables
from ..wording import due_text

MOST_NAMED = 3
WEEKS_SHOWN = 4


def bottleneck_text(tables: Tables, *, only_if_full: bool = False) -> str:
    for row in tables["kpi.capacity"].filter("is_bottleneck").iter_rows(named=True):
        as_of = tables["results.runs"]["as_of"].item()
        if row["is_full"]:
            return full_text(row, as_of)
        if not only_if_full:
            return (
                f"No group of machines is full. The fullest: {_subject(row).rstrip(',')}, where {_hours(row, as_of)}."
            )
    return ""


def weeks_by_group(tables: Tables) -> list[list[Row]]:
    """Each group's first weeks, the bottleneck first and then the fullest."""
    rows = tables["kpi.capacity"].with_columns(
        pl.col("is_bottleneck").any().over("machine_group"), peak=pl.col("load_ratio").max().over("machine_group")
    )
    rows = rows.filter(pl.col("week_number") <= WEEKS_SHOWN).sort(
        ~pl.col("is_bottleneck"), -pl.col("peak"), "machine_group", "week_number"
    )
    return [weeks.to_dicts() for weeks in rows.partition_by("machine_group")]


def full_weeks(tables: Tables) -> pl.DataFrame:
    """The rows of `kpi.capacity` in which a group is full, once for each of its machines."""
    machines = tables["kpi.machines"].select("machine_id", "machine_group")
    return tables["kpi.capacity"].filter("is_full").join(machines, on="machine_group")


def full_text(row: Row, as_of: datetime) -> str:
    return f"{_subject(row)} {'is' if row['machines'] == 1 else 'are'} full: {_hours(row, as_of)}."


def _subject(row: Row) -> str:
    kind = ("line" if row["stage"] == 1 else "buncher") + "s" * (row["machines"] > 1)
    is_named = row["machines"] <= MOST_NAMED
    name = row["machine_ids"] if is_named else f"{row['machines']} machines ({row['machine_group']})"
    return f"{name}, the only {kind} for {row['only_group_for']}," if row["only_group_for"] else name


def _hours(row: Row, as_of: datetime) -> str:
    needed, available = row["needed_hours_by_then"], row["available_hours_by_then"]
    due = due_text(row["tightest_due"], as_of)
    return f"{needed:,.0f} h of work are due by {due}, and {available:,.0f} h are available"
