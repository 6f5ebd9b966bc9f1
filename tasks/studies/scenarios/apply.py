"""A scenario's inputs: the base run's, with the base plan in force and the scenario's changes made."""

from datetime import datetime, timedelta

import polars as pl

from ....schemas.errors import InputError
from ....schemas.inputs import VALIDATED
from ....schemas.inputs.limits import HORIZON_DAYS
from ....schemas.inputs.machine_time import NO_END
from ....schemas.scenarios import Scenario, Stop
from ....schemas.settings.section import Section
from ....sql.runner import Tables
from ...in_force.edits import fixed_start_edits, with_fixed_starts
from .machines import change_machine, check_working_hours
from .orders import add_order, change_order
from .settings import was_replan
from .stops import add_stop, lift_stops

ALSO_TAKEN = ("raw.files", "derived.progress", "results.run_times", "results.findings", "results.runs")
AS_INPUT = {f"clean.{table}": name for table, name in VALIDATED.items()} | {
    "clean.edits": "in_force.edits",
    "results.run_times": "in_force.run_times",
}
"""What deriving made in the base run is what it starts from in the scenario."""


def apply_scenario(base: Tables, scenario: Scenario) -> Tables:
    """Raises InputError, with every fault of the scenario, if it names what the base run does not have."""
    tables = {AS_INPUT.get(name, name): base[name] for name in base if name.startswith("clean.") or name in ALSO_TAKEN}
    # Frozen work gives way to a fixed start, so there too `freeze_hours` must decide anew.
    thaws = scenario.freeze_hours is not None or any(change.fixed_start for change in scenario.orders)
    tables["in_force.plan"] = _plan_in_force(base, thaws)
    tables["in_force.given_plan"] = base["results.plans"].filter(plan="final").drop("plan")
    tables["clean.snapshot_plan"] = _snapshot_plan(base)
    changes = (
        *((add_order, order) for order in scenario.new_orders),
        *((change_order, change) for change in scenario.orders),
        *((lift_stops, stop) for stop in scenario.lift_downtime),
        *((add_stop, stop) for stop in scenario.downtime),
        *((change_machine, change) for change in scenario.machines),
        *((check_working_hours, hours) for hours in (*(scenario.shifts or ()), *scenario.overtime)),
    )
    faults = []
    for make, change in changes:
        try:
            _check_times(change, base["clean.snapshot"]["as_of"][0])
            tables |= make(tables, change)  # pyright: ignore[reportArgumentType]
        except InputError as fault:
            faults.append(f'Scenario "{scenario.name}": {fault}')
    if faults:
        raise InputError("\n".join(faults))
    return tables


def _plan_in_force(base: Tables, thaws: bool) -> pl.DataFrame:
    """The base plan. Its pins are of two kinds: those set by hand, and those that `freeze_hours` set."""
    plan, earlier = base["results.operations"], base["clean.current_plan"]
    if thaws:
        place = ["order_id", "machine_id"]
        by_hand = earlier.group_by(place).agg(by_hand=pl.col("pinned").any())
        plan = plan.join(by_hand, on=place, how="left", maintain_order="left")
        plan = plan.with_columns(pl.col("pinned") & pl.col("by_hand").fill_null(False))
    plan = plan.with_columns(fixed_start=False, line=pl.int_range(2, pl.len() + 2)).select(earlier.columns)
    # A fixed start keeps the time that was asked for, even if the base plan missed it.
    return with_fixed_starts(plan, fixed_start_edits(base["derived.fixed_starts"])).sort("line")


def _snapshot_plan(base: Tables) -> pl.DataFrame:
    """The plan to beat, if it still can be. With this table a run is a replan."""
    return base["clean.snapshot_plan" if was_replan(base) else "clean.current_plan"]


def _check_times(change: Section, as_of: datetime) -> None:
    for name, moment in change:
        if not isinstance(moment, datetime) or (isinstance(change, Stop) and name == "end" and moment >= NO_END):
            continue
        if abs(moment - as_of) > timedelta(days=HORIZON_DAYS):
            raise InputError(f"`{name}` is {moment}, over {HORIZON_DAYS} days from the plan's {as_of}. Check the year.")
        if name == "end" and moment <= as_of:
            raise InputError(f"`end` is {moment}, before the plan begins at {as_of}. Check the date.")
