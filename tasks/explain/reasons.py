"""Works out in SQL why orders are late, and what has changed since the plan in force."""

from ...sql.database import RunDatabase
from ...sql.runner import Tables

OF_LATENESS = ("reasons.operations", "reasons.timeline", "reasons.legs", "reasons.holdups")
OF_CHANGES = tuple(
    f"reasons.{name}" for name in ("places", "ways", "differences", "change_kinds", "upsets", "change_causes")
)
TABLES_READ = (
    *("clean.current_plan", "clean.downtime", "clean.edits", "clean.machines", "clean.orders", "clean.settings"),
    *("clean.snapshot", "derived.begun_orders", "derived.combinations", "derived.downtime", "derived.kept_choices"),
    *("derived.progress", "derived.routings", "kpi.scorecard", "results.operations", "results.orders", "results.plans"),
    "results.goal",
)
STORED = ("results.waits", "results.late_reasons", "results.delays", "results.changes")


def find_reasons(tables: RunDatabase) -> None:
    tables.build(OF_LATENESS + OF_CHANGES + STORED)
    for name in OF_LATENESS + OF_CHANGES:
        del tables[name]


def with_reasons(tables: Tables) -> Tables:
    """A run of the first release, which has no scorecard, also lacks the finer reasons. They are worked out now."""
    if tables["kpi.scorecard"].height:
        return tables
    rebuilt = RunDatabase({name: tables[name] for name in TABLES_READ})
    rebuilt.build(["derived.remaining_plan"])
    find_reasons(rebuilt)
    return {**tables, **{name: rebuilt[name] for name in STORED}}
