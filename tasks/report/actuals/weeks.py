"""Words the rows of `actuals.weeks`."""

import polars as pl

from ....sql.runner import Row, Tables
from ...wording import counted


def on_time_text(week: Row) -> str:
    """A range where orders are unknown."""
    if not week["due_orders"]:
        return "–"
    least = f"{week['least_on_time_share']:.1%}"
    return f"{least} to {week['most_on_time_share']:.1%}" if week["unknown_orders"] else least


def caveats(tables: Tables) -> list[str]:
    """What the snapshots could not tell, and how to mend that."""
    if not tables["history.snapshots"]["has_progress"].any():
        return ["No snapshot has had a `progress` table, so nothing is known of the work that was done."]
    counts = tables["actuals.weeks"].select(pl.col("^un.*$").sum()).row(0, named=True)
    sentences = {
        "unconfirmed_orders": (
            "order",
            "left the export with no confirmed end, so the figures lack that work. Keep a finished order's rows in "
            "`progress` for one more export, and give a cancelled order its status.",
        ),
        "unmeasured_operations": ("operation", "had a setup, a move or a wait that the snapshots do not tell."),
        "unplanned_operations": ("operation", "began that the plan in force did not have."),
    }
    return [f"{counted(counts[name], thing)} {rest}" for name, (thing, rest) in sentences.items() if counts[name]]
