"""Works out, in SQL and only here, what is feasible."""

import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.planning import Measures, RuleSettings
from ...schemas.settings import Settings
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ..findings import Finding, as_frame, with_files
from ..in_force.edits import as_table, cell_table, edits_of, plan_in_force, without_spent
from ..in_force.locks import without_met_starts
from ..in_force.spent_lots import without_spent_lots
from ..validate.outcome.set_aside import described
from .begun import settle_progress
from .calendar import derive_machine_time
from .combinations import derive_combinations, fallback_notes
from .crews import derive_crews
from .kept_machines import close_other_machines
from .releases import early_releases

DERIVED = (
    "derived.due_bounds",
    "derived.location_bunchers",
    "derived.flexibility",
    "derived.stranded_orders",
    "derived.unmakeable_orders",
    "derived.remaining_plan",
    "derived.kept_choices",
    "derived.holds",
    "derived.kept_operations",
    "derived.pins",
    "derived.early_pins",
    "derived.fixed_starts",
    "derived.findings",
)
FOUND_ANEW = (
    "unmakeable",
    "pin_released",
    "pin_runs_early",
    "resumed_elsewhere",
    "spool_fallback",
    "crew_covers_nothing",
)
"""A stored run may be derived again, as for a scenario, and must not keep these verdicts."""


def derive(tables: RunDatabase, settings: Settings, scored: pl.DataFrame | None = None) -> None:
    """Add the other clean tables and the derived ones, and set aside the orders that cannot be made.

    A plan that is to be `scored` says how begun work is split, where the snapshot does not.
    """
    tables["clean.orders"] = tables["valid.orders"]
    tables["clean.settings"] = _rule_settings(settings)
    weights = [(term, position, weight) for position, (term, weight) in enumerate(settings.weights, 1)]
    tables["clean.measures"] = pl.DataFrame(weights, empty(Measures).schema, orient="row")
    idle_crews = derive_crews(tables, settings)
    warnings, kept = _derive_around_begun_work(tables, settings, scored, set(), set())
    # An order that cannot be made on the machines that it is kept on gets its others back.
    if freed := kept & set(tables["derived.unmakeable_orders"]["order_id"]):
        warnings, _ = _derive_around_begun_work(tables, settings, scored, set(), freed)
    # Paused work is timed after the work ahead of it, which may only now have turned out to be set aside.
    unplanned = set(tables["derived.unmakeable_orders"]["order_id"]) & set(tables["derived.progress"]["order_id"])
    if unplanned and "paused" in tables["derived.progress"]["state"]:
        warnings, _ = _derive_around_begun_work(tables, settings, scored, unplanned, freed)
    tables["derived.releases"] = early_releases(tables, settings)
    edits, released = without_spent(edits_of(tables), tables, freed)
    tables["results.edits"] = as_table(edits, tables["clean.snapshot"]["as_of"].item())
    tables["clean.edits"], warnings = cell_table(edits), warnings + released
    unmakeable = described(
        tables["derived.unmakeable_orders"]["order_id", "reason"].join(tables["clean.orders"], on="order_id")
    )
    tables["results.set_aside_orders"] = pl.concat([tables["clean.set_aside_orders"], unmakeable]).sort("line")
    tables["results.findings"] = _all_findings(tables, idle_crews + warnings)


def _derive_around_begun_work(
    tables: RunDatabase, settings: Settings, scored: pl.DataFrame | None, unplanned: set[str], freed: set[str]
) -> tuple[list[Finding], set[str]]:
    tables["clean.progress"] = tables["valid.progress"]
    tables.change("clean.routings", "create or replace table clean.routings as from valid.routings")
    derive_machine_time(tables, settings)
    warnings = settle_progress(tables, settings, scored, unplanned)
    kept = close_other_machines(tables, but_for=freed)
    plan = without_spent_lots(plan_in_force(tables), tables, "clean.progress")
    tables["clean.current_plan"] = without_met_starts(plan, tables)
    derive_combinations(tables, settings)
    tables.build(DERIVED)
    return warnings + fallback_notes(tables), kept


def _rule_settings(settings: Settings) -> pl.DataFrame:
    schema = empty(RuleSettings).schema
    values = dict(settings) | {f"{term}_weight": weight for term, weight in settings.weights}
    return pl.DataFrame([{column: values[column] for column in schema}], schema)


def _all_findings(tables: Tables, warnings: list[Finding]) -> pl.DataFrame:
    earlier = tables["results.findings"].filter(~pl.col("check_name").is_in(FOUND_ANEW))
    found = pl.concat(with_files(rows, tables) for rows in (tables["derived.findings"], as_frame(warnings)))
    runs_next = tables["results.edits"].filter(verb="run_next")["order_id"].implode()
    found = found.filter((pl.col("check_name") != "pin_runs_early") | ~pl.col("order_id").is_in(runs_next))
    new = found.join(earlier, on=found.columns, how="anti", nulls_equal=True, maintain_order="left")
    return pl.concat([earlier, new])
