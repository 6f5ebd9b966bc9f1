"""A scenario's inputs: the base run's, with the base plan in force and the scenario's changes made."""

from datetime import datetime, timedelta

import polars as pl

from ....schemas.errors import InputError
from ....schemas.inputs.limits import HORIZON_DAYS
from ....schemas.scenarios import Scenario
from ....sql.runner import Tables
from .machines import add_stop, change_machine, check_shift
from .orders import add_order, change_order


def apply_scenario(base: Tables, scenario: Scenario) -> Tables:
    """Raises InputError, with every fault of the scenario, if it names what the base run does not have."""
    tables = {name: frame for name, frame in base.items() if name.startswith("clean.")}
    tables |= {name: base[name] for name in ("raw.files", "results.findings", "results.runs")}
    tables["clean.current_plan"] = _plan_in_force(base, keep_frozen=scenario.freeze_hours is None)
    changes = (
        *((add_order, order) for order in scenario.new_orders),
        *((change_order, change) for change in scenario.orders),
        *((add_stop, stop) for stop in scenario.downtime),
        *((change_machine, change) for change in scenario.machines),
        *((check_shift, shift) for shift in scenario.shifts or ()),
    )
    faults = []
    for make, change in changes:
        try:
            _check_times(dict(change), base["clean.snapshot"]["as_of"][0])
            tables |= make(tables, change)  # pyright: ignore[reportArgumentType]
        except InputError as fault:
            faults.append(f'Scenario "{scenario.name}": {fault}')
    if faults:
        raise InputError("\n".join(faults))
    return tables


def _plan_in_force(base: Tables, keep_frozen: bool) -> pl.DataFrame:
    """The base plan. Its pins are of two kinds: those set by hand, and those that `freeze_hours` set."""
    plan, earlier = base["results.operations"], base["clean.current_plan"]
    if not keep_frozen:
        place = ["order_id", "machine_id"]
        by_hand = earlier.group_by(place).agg(by_hand=pl.col("pinned").any())
        plan = plan.join(by_hand, on=place, how="left", maintain_order="left")
        plan = plan.with_columns(pl.col("pinned") & pl.col("by_hand").fill_null(False))
    return plan.with_columns(fixed_start=False, line=pl.int_range(2, pl.len() + 2)).select(earlier.columns)


def _check_times(values: dict[str, object], as_of: datetime) -> None:
    for name, moment in values.items():
        if not isinstance(moment, datetime):
            continue
        if abs(moment - as_of) > timedelta(days=HORIZON_DAYS):
            raise InputError(f"`{name}` is {moment}, over {HORIZON_DAYS} days from the plan's {as_of}. Check the year.")
        if name == "end" and moment <= as_of:
            raise InputError(f"a stop ends at {moment}, before the plan begins at {as_of}. Check the date.")
