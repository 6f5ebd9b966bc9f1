"""How long an order takes on a machine: by its routing, or else by the machine's rates."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from ...sql.database import RunDatabase
from ...sql.runner import Tables
from .facts import Machine, Order, newest, rows_as

COPPER_KG_PER_M3 = 8890


class Routing(NamedTuple):
    hours: float
    components: int


@dataclass(frozen=True, slots=True)
class Rate:
    machine_id: str
    min_diameter_mm: float
    max_diameter_mm: float
    min_wires: int | None
    max_wires: int | None
    tinned: bool | None
    mode: str | None
    metres_per_minute: float
    efficiency: float | None
    minutes_per_spool: float | None

    @property
    def real_speed(self) -> float:
        return self.metres_per_minute * (self.efficiency or 1)

    @property
    def specificity(self) -> int:
        return (self.tinned is not None) + (self.mode is not None)

    def covers(self, order: Order, wires: int, machine: Machine) -> bool:
        return (
            self.min_diameter_mm <= order.diameter_mm <= self.max_diameter_mm
            and (self.min_wires or 0) <= wires <= (self.max_wires or wires)
            and self.tinned in (None, bool(order.tinned))
            and self.mode in (None, machine.mode or "normal")
        )


def routings_used(
    tables: Tables, orders: dict[str, Order], machines: dict[str, Machine], plan: pl.DataFrame
) -> dict[tuple[str, str], Routing]:
    """The routing of each (order, machine) in the plan that has one."""
    pairs = plan.select("order_id", "machine_id").unique()
    database = RunDatabase.of(tables)  # There may be millions of routings, and only these few need leave it.
    table = newest(tables, "routings")
    given = database.query(
        f"select order_id, machine_id, hours, components from {table} join pairs using (order_id, machine_id)",
        pairs=pairs.cast(pl.String),
    )
    routings = {(order, machine): Routing(hours, components or 1) for order, machine, hours, components in given.rows()}
    rates = defaultdict(list)
    for rate in rows_as(Rate, tables["clean.machine_rates"]):
        rates[rate.machine_id].append(rate)
    stages = f"select distinct order_id, stage from {table} join clean.machines using (machine_id)"
    routed = set(database.query(stages).rows() if rates else ())
    for order_id, machine_id in pairs.iter_rows():
        order, machine = orders.get(order_id), machines.get(machine_id)
        if not order or not machine or (order_id, machine.stage) in routed:
            continue
        if routing := _from_rates(order, machine, rates[machine_id]):
            routings[order_id, machine_id] = routing
    return routings


def _from_rates(order: Order, machine: Machine, rates: list[Rate]) -> Routing | None:
    wires = order.wire_count
    if not wires or order.route == ("bunch" if machine.stage == 1 else "draw"):
        return None
    covering = [rate for rate in rates if rate.covers(order, wires, machine)]
    if not covering:
        return None
    rate = max(covering, key=lambda rate: (rate.specificity, rate.real_speed, -(rate.minutes_per_spool or 0)))
    section_m2 = wires * math.pi * (order.diameter_mm / 2000) ** 2
    metres = order.kg / COPPER_KG_PER_M3 / section_m2
    # A drawing line runs the whole length once for each component.
    components = math.ceil(wires / machine.channels) if machine.stage == 1 and machine.channels else 1
    spools_filled = order.spool_count if machine.stage == 2 or order.route == "draw" else 0
    spool_hours = spools_filled * (rate.minutes_per_spool or 0) / 60
    return Routing(metres * components / rate.real_speed / 60 + spool_hours, components)
