"""A stored run as the inputs of another, on the same snapshot and with its plan in force."""

import polars as pl

from ...schemas.inputs import VALIDATED
from ...sql.runner import Tables
from .edits import as_table, edits_of, snapshot_orders
from .edits.places import with_locks

ALSO_TAKEN = ("raw.files", "derived.progress", "results.run_times", "results.findings", "results.runs")
AS_INPUT = {f"clean.{table}": name for table, name in VALIDATED.items()} | {"results.run_times": "in_force.run_times"}
"""What deriving made in the one run is what it starts from in the other."""
OF_EDITS = ("edit_dropped", "edit_overruled", "start_not_kept", "rows_deleted")


def inputs_of(base: Tables) -> dict[str, pl.DataFrame]:
    """Its edits stand, and `with_edits` adds to them."""
    tables = {AS_INPUT.get(name, name): base[name] for name in base if name.startswith("clean.") or name in ALSO_TAKEN}
    tables.pop("clean.settings", None)  # Deriving makes it anew, and an older run's lacks columns.
    if "clean.edited_rows" not in base or base["clean.edited_rows"].is_empty():
        tables["valid.orders"] = snapshot_orders(base)  # A run of release 2.0.0 keeps only these cells.
    return tables | {
        "in_force.edits": as_table(edits_of(base), base["clean.snapshot"]["as_of"].item()),
        "in_force.plan": _plan_in_force(base),
        "in_force.given_plan": base["results.plans"].filter(plan="final").drop("plan"),
        "clean.snapshot_plan": base["clean.snapshot_plan" if was_replan(base) else "clean.current_plan"],
        "results.findings": base["results.findings"].filter(~pl.col("check_name").is_in(OF_EDITS)),
    }


def was_replan(run: Tables) -> bool:
    """A run of the first release has no `results.goal`."""
    return run["results.goal"]["is_replan"].any() or run["results.runs"]["base_run_id"].item() is not None


def _plan_in_force(base: Tables) -> pl.DataFrame:
    """With the locks that were set by hand, at the times asked for. `freeze_hours` decides anew on the others."""
    plan, earlier = base["results.operations"], base["clean.current_plan"]
    plan = plan.with_columns(pinned=False, fixed_start=False, line=pl.int_range(2, pl.len() + 2))
    pins = earlier.filter("pinned").join(base["derived.pins"], on=["order_id", "stage", "lot"], how="semi")
    fixed = base["derived.fixed_starts"].with_columns(pinned=False, fixed_start=True)
    locks = [*pins.with_columns(fixed_start=False).to_dicts(), *fixed.to_dicts()]
    return with_locks(plan.select(earlier.columns), locks, base["derived.progress"]).sort("line")
