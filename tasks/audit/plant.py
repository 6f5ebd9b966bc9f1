"""All that a plan is judged against, read from the `clean` tables and the settings."""

from collections import defaultdict
from datetime import datetime

import polars as pl

from ...schemas.settings import Settings
from ...sql.runner import Tables
from .changeovers import Changeovers
from .crews import Crews
from .facts import Begun, Machine, Order, newest, rows_as
from .in_force import PlanInForce
from .routings import routings_used
from .uptime import uptimes


class Plant:
    def __init__(self, tables: Tables, settings: Settings, plan: pl.DataFrame) -> None:
        """Of the routings, which may be a million, only those that `plan` uses are kept."""
        self.settings = settings
        self.as_of: datetime = tables["clean.snapshot"]["as_of"][0]
        orders = tables[newest(tables, "orders")]
        if "derived.releases" in tables:
            orders = orders.update(tables["derived.releases"], on="order_id")
        self.orders = {order.order_id: order for order in rows_as(Order, orders)}
        self.machines = {machine.machine_id: machine for machine in rows_as(Machine, tables["clean.machines"])}
        self.spool_limits_kg: dict[str, tuple[float, float]] = {
            spool_type: (min_kg, max_kg)
            for spool_type, min_kg, max_kg in tables["clean.spool_types"]
            .select("spool_type", "min_kg", "max_kg")
            .rows()
        }
        options = tables.get("derived.spool_options") if settings.spool_fallback else None
        self.spool_sets: dict[str, int] = (
            {} if options is None else dict(options["order_id", "spool_sets"].drop_nulls().rows())
        )
        """For each order that no spool type fits: 1 if part-filled spools will do, and else more."""
        self.takes = set(tables["clean.machine_spools"].select("machine_id", "spool_type").rows())
        pairs = (rows.select("order_id", "machine_id") for rows in (plan, tables[newest(tables, "progress")]))
        self.routings = routings_used(tables, self.orders, self.machines, pl.concat(pairs))
        components = {pair: routing.components for pair, routing in self.routings.items()}
        self.changeovers = Changeovers(tables["clean.changeovers"], components)
        set_aside = tables.get("results.set_aside_orders", tables["clean.set_aside_orders"])
        self.set_aside: set[str] = set(set_aside["order_id"])
        self.in_force = PlanInForce(tables, settings.freeze_hours, self.set_aside)
        self.crews = Crews(settings)
        self.uptime = uptimes(tables, settings)
        self.begun: dict[str, list[Begun]] = defaultdict(list)
        """By order."""
        self.unfinished: dict[str, list[Begun]] = defaultdict(list)
        """By the machine that is to finish it, in the order in which that goes on with them."""
        begun = tables["derived.progress"].sort("start", nulls_last=True) if "derived.progress" in tables else None
        for each in rows_as(Begun, begun) if begun is not None else ():
            self.begun[each.order_id].append(each)
            if not each.is_finished and each.order_id not in self.set_aside:
                self.unfinished[each.machine_id].append(each)
