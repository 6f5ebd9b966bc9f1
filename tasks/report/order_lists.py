"""The lists of orders that both the page and the workbook show."""

from datetime import timedelta

import polars as pl

from ...sql.runner import Tables
from ..explain import late_orders, with_risks_in_words
from ..in_force.edits import as_table, edits_of

SHIFT_HOURS = 8
NAMED_MACHINES = 12
CHANGES = {
    "set_aside": "Set aside",
    "rerouted": "Other machines or lots",
    "new": "New",
    "resequenced": "Goes ahead of other work",
    "retimed": "Other times",
}
"""The kinds of `results.changes`, the greatest first."""


def finish_dates(tables: Tables) -> pl.DataFrame:
    """Every order, the soonest due first, with its `outlook` in words, and the `reason` if it is late or set aside."""
    by_the_clock = (pl.col("due") - pl.col("end")).dt.total_seconds() / 3600  # All that a run with no forecast has.
    status, spare_hours = pl.col("status"), pl.coalesce("spare_working_hours", by_the_clock)
    words = {"on_time": "On time", "late": "Late", "set_aside": "Set aside", "done": "Finished"}
    reasons = late_orders(tables).filter(status="late").select("order_id", "status", "reason")
    is_close = (status == "on_time") & (spare_hours < SHIFT_HOURS)
    return (
        with_risks_in_words(tables["results.orders"])
        .join(reasons, on=["order_id", "status"], how="left")
        .with_columns(
            reason=pl.coalesce("reason", "set_aside_reason"),
            spare_hours=pl.when(status == "on_time").then(spare_hours),
            outlook=pl.when(pl.col("risk").is_not_null())
            .then(pl.lit("On time, but at risk"))
            .when(is_close)
            .then(pl.lit("On time, by under a shift"))
            .otherwise(status.replace_strict(words)),
        )
        .sort("due", "order_id", "set_aside_reason", nulls_last=True)
    )


def changed_orders(tables: Tables) -> pl.DataFrame:
    """The greatest changes first, and among those the ones that the floor will meet first."""
    change = pl.col("change")
    return (
        tables["results.changes"]
        .join(tables["results.orders"].unique("order_id").select("order_id", "customer"), on="order_id", how="left")
        .with_columns(
            kind=change.replace_strict(CHANGES, return_dtype=pl.String),
            overtakes=pl.format("Ahead of {} on {}", "overtaken_order_id", "overtaken_on"),
        )
        .sort(change.cast(pl.Enum(list(CHANGES))), pl.min_horizontal("start", "start_before"), "order_id")
    )


def change_counts(tables: Tables) -> dict[str, int]:
    """How many orders have each kind of change that any has, by its name for a reader."""
    changes = tables["results.changes"]
    flags = {label: changes["change"] == kind for kind, label in CHANGES.items()}
    flags |= {"Became late": changes["became_late"], "No longer late": changes["no_longer_late"]}
    return {label: int(flag.sum()) for label, flag in flags.items() if flag.any()}


def lists_to_reprint(tables: Tables) -> pl.DataFrame:
    """The most pressing first. `is_pressing` if the list goes wrong within a day."""
    tomorrow = tables["clean.snapshot"]["as_of"].item() + timedelta(days=1)
    reprints = tables["results.reprints"].sort("first_change", "machine_id")
    return reprints.with_columns(is_pressing=pl.col("first_change") < tomorrow)


def reprint_text(tables: Tables) -> str:
    machines = lists_to_reprint(tables)["machine_id"].to_list()
    more = f" and {len(machines) - NAMED_MACHINES:,} more" * (len(machines) > NAMED_MACHINES)
    return f"Lists to reprint: {', '.join(machines[:NAMED_MACHINES])}{more}." if machines else ""


def edits_in_words(tables: Tables) -> pl.DataFrame:
    """As `results.edits`, also for a run that is older than that table."""
    return as_table(edits_of(tables), tables["clean.snapshot"]["as_of"].item())


def plan_in_force_name(tables: Tables) -> str:
    run = tables["results.runs"].row(0, named=True)
    if run["base_run_id"]:
        return f"run {run['base_run_id']}"
    if tables["raw.files"]["file"].str.ends_with("[Drawing]").any():
        return "the plan before your edits"
    return "the plan in force" if tables["results.goal"]["is_replan"].any() else "the ERP's plan"
