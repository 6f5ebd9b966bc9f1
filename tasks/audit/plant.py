"""All that a plan is judged against, read from the `clean` tables and the settings."""

from collections import defaultdict
from datetime import datetime

import polars as pl

from ...schemas.settings import Settings
from ...sql.runner import Tables
from .changeovers import Changeovers
from .facts import Begun, Machine, Order, newest, rows_as
from .in_force import PlanInForce
from .routings import routings_used
from .uptime import uptimes


class Plant:
    def __init__(self, tables: Tables, settings: Settings, plan: pl.DataFrame) -> None:
        """Of the routings, which may be a million, only those that `plan` uses are kept."""
        self.settings = settings
        self.as_of: datetime = tables["clean.snapshot"]["as_of"][0]
        self.orders = {order.order_id: order for order in rows_as(Order, tables[newest(tables, "orders")])}
        self.machines = {machine.machine_id: machine for machine in rows_as(Machine, tables["clean.machines"])}
        self.spool_limits_kg: dict[str, tuple[float, float]] = {
            spool_type: (min_kg, max_kg)
            for spool_type, min_kg, max_kg in tables["clean.spool_types"]
            .select("spool_type", "min_kg", "max_kg")
            .rows()
        }
        self.takes = set(tables["clean.machine_spools"].select("machine_id", "spool_type").rows())
        self.changeovers = Changeovers(tables["clean.changeovers"])
        pairs = (rows.select("order_id", "machine_id") for rows in (plan, tables[newest(tables, "progress")]))
        self.routings = routings_used(tables, self.orders, self.machines, pl.concat(pairs))
        set_aside = tables.get("results.set_aside_orders", tables["clean.set_aside_orders"])
        self.set_aside: set[str] = set(set_aside["order_id"])
        self.in_force = PlanInForce(tables, settings.freeze_hours, self.set_aside)
        self.uptime = uptimes(tables, settings)
        self.begun: dict[str, list[Begun]] = defaultdict(list)
        """By order."""
        self.running: dict[str, list[Begun]] = defaultdict(list)
        """By the machine that is to finish it, whose own comes first."""
        self._sort_progress(tables)

    def _sort_progress(self, tables: Tables) -> None:
        resumed_on = {}
        if "derived.progress" in tables:
            resumed = tables["derived.progress"].filter(state="resumed").select("began_on", "machine_id").rows()
            resumed_on = {old: new for old, new in resumed if self.uptime[old].out_from}
        for begun in sorted(
            rows_as(Begun, tables[newest(tables, "progress")]), key=lambda each: each.machine_id in resumed_on
        ):
            self.begun[begun.order_id].append(begun)
            if not begun.end and begun.order_id not in self.set_aside:
                self.running[resumed_on.get(begun.machine_id, begun.machine_id)].append(begun)
