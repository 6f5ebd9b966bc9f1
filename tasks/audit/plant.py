"""All that a plan is judged against, read from the `clean` tables and the settings."""

from collections import defaultdict
from datetime import datetime

import polars as pl

from ...schemas.ids import id_key
from ...schemas.settings import Settings
from ...sql.runner import Tables
from .facts import Machine, Order, rows_as
from .in_force import PlanInForce
from .routings import routings_used
from .uptime import Uptime


class Plant:
    def __init__(self, tables: Tables, settings: Settings, plan: pl.DataFrame) -> None:
        """Of the routings, which may be a million, only those that `plan` uses are kept."""
        self.settings = settings
        self.as_of: datetime = tables["clean.snapshot"]["as_of"][0]
        self.orders = {order.order_id: order for order in rows_as(Order, tables["clean.orders"])}
        self.machines = {machine.machine_id: machine for machine in rows_as(Machine, tables["clean.machines"])}
        self.spool_limits_kg: dict[str, tuple[float, float]] = {
            spool_type: (min_kg, max_kg)
            for spool_type, min_kg, max_kg in tables["clean.spool_types"]
            .select("spool_type", "min_kg", "max_kg")
            .rows()
        }
        self.takes = set(tables["clean.machine_spools"].select("machine_id", "spool_type").rows())
        self.routings = routings_used(tables, self.orders, self.machines, plan)
        set_aside = tables.get("results.set_aside_orders", tables["clean.set_aside_orders"])
        self.set_aside: set[str] = set(set_aside["order_id"])
        self.in_force = PlanInForce(tables, settings.freeze_hours, self.set_aside)
        stops = defaultdict(list)
        for machine_id, start, end in tables["clean.downtime"].select("machine_id", "start", "end").rows():
            stops[machine_id].append((start, end))
        self.uptime = {
            machine_id: Uptime(_shifts_of(machine, settings), stops[machine_id])
            for machine_id, machine in self.machines.items()
        }


def _shifts_of(machine: Machine, settings: Settings) -> list[tuple[int, int]]:
    machine_id, location = id_key(machine.machine_id), id_key(machine.location)
    own = [shift for shift in settings.shifts if shift.machine and id_key(shift.machine) == machine_id]
    local = [shift for shift in settings.shifts if shift.location and id_key(shift.location) == location]
    general = [shift for shift in settings.shifts if not shift.machine and not shift.location]
    return [span for shift in own or local or general for span in shift.spans()]
