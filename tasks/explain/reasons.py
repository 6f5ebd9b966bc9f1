"""Works out in SQL why orders are late, and what has changed since the plan in force."""

import polars as pl

from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ..in_force.spent_lots import without_spent_lots
from . import changes

WORKING_STEPS = ("reasons.operations", "reasons.timeline", "reasons.legs", "reasons.holdups")
TABLES_READ = (
    *("clean.current_plan", "clean.downtime", "results.edits", "clean.machines", "clean.orders", "clean.settings"),
    *("clean.snapshot", "derived.begun_orders", "derived.combinations", "derived.downtime", "derived.kept_choices"),
    *("derived.progress", "derived.routings", "kpi.scorecard", "results.operations", "results.orders", "results.plans"),
    *("clean.clock_changes", "results.goal"),
)
LATENESS = ("results.waits", "results.late_reasons", "results.delays")
STORED = LATENESS + changes.STORED


def find_reasons(tables: RunDatabase) -> None:
    tables.build(WORKING_STEPS + LATENESS)
    for name in WORKING_STEPS:
        del tables[name]
    changes.find_changes(tables, _given_plan(tables))


def _given_plan(tables: Tables) -> pl.DataFrame:
    if "in_force.given_plan" not in tables:
        return tables["clean.current_plan"]
    return without_spent_lots(tables["in_force.given_plan"], tables, "clean.progress")


def with_reasons(tables: Tables) -> Tables:
    """A run of the first release, which has no scorecard, also lacks the finer reasons. They are worked out now."""
    if tables["kpi.scorecard"].height:
        return tables
    rebuilt = RunDatabase({name: tables[name] for name in TABLES_READ})
    find_reasons(rebuilt)
    return {**tables, **{name: rebuilt[name] for name in STORED}}
