"""Edits of machines."""

import polars as pl

from ....schemas.edits import MachineChange, NewMachine
from ....schemas.errors import InputError
from ....schemas.ids import find_id, require_id
from ....schemas.settings.shifts import Overtime, Shift
from ....sql.runner import Tables
from .rows import AlreadySoError, with_rows, with_values

OF_A_MACHINE = ("clean.machine_spools", "clean.machine_rates", "clean.changeovers", "valid.routings")


def known_machine(tables: Tables, typed: str) -> str:
    return require_id(typed, tables["clean.machines"]["machine_id"], "the base run has no machine")


def machines_at(tables: Tables, location: str | None) -> list[str]:
    """With no location, those of the whole plant."""
    machines = tables["clean.machines"]
    if location is not None:
        machines = machines.filter(location=require_id(location, machines["location"], "the base run has no location"))
    return machines["machine_id"].to_list()


def change_machine(tables: Tables, change: MachineChange) -> Tables:
    machine_id = known_machine(tables, change.machine_id)
    own, changed = pl.col("machine_id") == machine_id, {}
    if change.mode:
        _require_rates(tables, machine_id, change.mode)
        changed["clean.machines"] = with_values(tables["clean.machines"], own, mode=change.mode)
    if factor := change.speed_factor:
        speed = pl.col("metres_per_minute") * factor
        changed["clean.machine_rates"] = with_values(tables["clean.machine_rates"], own, metres_per_minute=speed)
        changed["valid.routings"] = with_values(tables["valid.routings"], own, hours=pl.col("hours") / factor)
    return changed


def add_machine(tables: Tables, new: NewMachine) -> Tables:
    """It has none of its model's own stops, but it has those of its whole location, such as a holiday."""
    machines = tables["clean.machines"]
    if find_id(new.machine_id, machines["machine_id"]):
        raise AlreadySoError(f"there is a machine `{new.machine_id}` already. Choose another id.")
    model = machines.filter(machine_id=known_machine(tables, new.like)).row(0, named=True)
    location = require_id(new.location or model["location"], machines["location"], "the base run has no location")
    own = {name: value for name, value in model.items() if name != "diameter_mm" and not name.startswith("last_")}
    available_from = new.available_from or tables["clean.snapshot"]["as_of"].item()
    rows = {"clean.machines": [own | {"location": location, "available_from": available_from}]}
    rows |= {name: tables[name].filter(machine_id=model["machine_id"]).to_dicts() for name in OF_A_MACHINE}
    # The stops of a location's only machine may be its own: there, only those of the whole plant count.
    there = neighbours if len(neighbours := machines_at(tables, location)) > 1 else machines_at(tables, None)
    stops = tables["clean.downtime"].filter(pl.col("machine_id").is_in(there))
    is_shared = pl.col("machine_id").n_unique().over("start", "end") == max(2, len(there))
    rows["clean.downtime"] = stops.filter(is_shared).unique(["start", "end"], maintain_order=True).to_dicts()
    named = {"machine_id": new.machine_id}
    return {name: with_rows(tables[name], [row | named for row in added]) for name, added in rows.items()}


def check_working_hours(tables: Tables, hours: Shift | Overtime) -> Tables:
    """These are settings, and change no table. A slip in them should still show before any search has run."""
    if hours.machine is not None:
        known_machine(tables, hours.machine)
    machines_at(tables, hours.location)
    return {}


def _require_rates(tables: Tables, machine_id: str, mode: str) -> None:
    """A mode that could change nothing would give a comparison that misleads."""
    remedy = "Give its `speed_factor` instead, such as 1.2."
    if tables["clean.machine_rates"].filter(machine_id=machine_id, mode=mode).is_empty():
        raise InputError(f"machine_rates has no {mode} speed for {machine_id}. {remedy}")
    machines = tables["clean.machines"]
    stage = machines.filter(machine_id=machine_id)["stage"][0]
    routed = tables["valid.routings"].join(machines.filter(stage=stage), on="machine_id", how="semi")
    needing = tables["valid.orders"].filter(pl.col("route") != ("bunch" if stage == 1 else "draw"))
    if needing.join(routed, on="order_id", how="anti").is_empty():
        raise InputError(
            f"every order has its hours from routings, so the mode of {machine_id} has no effect. {remedy}"
        )
