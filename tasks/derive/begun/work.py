"""The begun orders and the plant around them, as plain objects: there are few, and each may need its own mending."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import polars as pl

from ....schemas.settings import Settings
from ....sql.database import RunDatabase
from ....sql.runner import Row
from ...findings import Finding
from ...in_force.edits import plan_in_force
from ...in_force.spent_lots import without_spent_lots
from ...ledger import Confirmation, Operation, Terms
from .uptime import Uptime


class Routing(NamedTuple):
    stage: int
    hours: float
    components: int


@dataclass
class Order:
    row: Row
    routings: dict[str, Routing] = field(default_factory=dict)
    in_force: list[Row] = field(default_factory=list)
    """Its rows of the plan in force, by start."""
    scored: list[Row] = field(default_factory=list)
    """Its lots in a plan that is handed in to be scored."""
    confirmed: dict[int, list[Confirmation]] = field(default_factory=lambda: {1: [], 2: []})
    """By stage, and then by start."""
    drawings: list[Operation] = field(default_factory=list)
    begun_lots: list[Operation] = field(default_factory=list)
    lots: int | None = None
    spool_type: str | None = None

    @property
    def operations(self) -> list[Operation]:
        return self.drawings + self.begun_lots

    @property
    def confirmations(self) -> list[Confirmation]:
        return self.confirmed[1] + self.confirmed[2]

    @property
    def components(self) -> int | None:
        return self.routings[self.drawings[0].machine_id].components if self.drawings else self.row["wip_components"]

    def planned(self, stage: int) -> list[Row]:
        return [row for row in self.in_force if row["stage"] == stage]

    def machines(self, stage: int) -> list[str]:
        return [machine_id for machine_id, routing in self.routings.items() if routing.stage == stage]

    def parts(self, stage: int) -> int:
        """How many operations share the order's weight and hours in a stage."""
        return 1 if stage == 1 else self.lots or 1

    @property
    def whole_kg(self) -> float:
        return self.row["spool_count"] * self.row["spool_kg"]

    def seconds(self, machine_id: str) -> float:
        """What one of its operations takes there."""
        routing = self.routings[machine_id]
        return routing.hours * 3600 / self.parts(routing.stage)


class BegunWork:
    def __init__(self, tables: RunDatabase, settings: Settings, order_ids: pl.Series, uptime: Uptime) -> None:
        self.settings = settings
        self.as_of: datetime = tables["clean.snapshot"]["as_of"][0]
        self.uptime = uptime
        self.machines = {row["machine_id"]: row for row in tables["clean.machines"].iter_rows(named=True)}
        self.spool_types = {
            name: kg for name, *kg in tables["clean.spool_types"]["spool_type", "min_kg", "max_kg"].rows()
        }
        self.findings: list[Finding] = []
        self._spools_taken = set(tables["clean.machine_spools"].select("machine_id", "spool_type").rows())
        is_begun = pl.col("order_id").is_in(order_ids.implode())
        rows = tables["clean.orders"].filter(is_begun).sort("order_id").iter_rows(named=True)
        self.orders = {row["order_id"]: Order(row) for row in rows}
        routings = _routings(tables, order_ids)
        for order_id, order in self.orders.items():
            order.routings = routings[order_id]
        for row in (
            without_spent_lots(plan_in_force(tables).filter(is_begun), tables)
            .sort("start", "lot")
            .iter_rows(named=True)
        ):
            self.orders[row["order_id"]].in_force.append(row)

    def stage(self, machine_id: str) -> int:
        return self.machines[machine_id]["stage"]

    def terms(self, order: Order, parts: int) -> Terms:
        """For a stage in which that many operations share the order's weight and hours."""
        return Terms(
            self.as_of,
            parts,
            order.whole_kg / parts,
            self.settings.inputs.done_tolerance,
            lambda machine_id: order.routings[machine_id].hours * 3600 / parts,
            self.uptime.seconds,
        )

    def fits(self, machine_id: str, components: int | None, spool_type: str | None) -> bool:
        machine = self.machines[machine_id]
        has_rollers = machine["stage"] == 1 or (components or 0) <= machine["rollers"] + machine["portable_rollers"]
        return has_rollers and (spool_type is None or (machine_id, spool_type) in self._spools_taken)

    def warn(self, row: Confirmation, check_name: str, column: str | None, what: str, remedy: str) -> None:
        message = f"order {row.order_id} {what}"
        self.findings.append(Finding(check_name, "progress", row.order_id, message, remedy, row.line, column))


def _routings(tables: RunDatabase, order_ids: pl.Series) -> dict[str, dict[str, Routing]]:
    """Those of machines that are out of service too, since what they have done still counts."""
    rows = tables.query(
        """select order_id, machine_id, stage, hours, coalesce(components, 1)
        from (
            select order_id, machine_id, hours, components from derived.routings semi join begun using (order_id)
            union select order_id, machine_id, hours, components from derived.unusable_routings
            semi join begun using (order_id)
        ) join (select machine_id, stage from clean.machines) using (machine_id) order by all""",
        begun=order_ids.rename("order_id").to_frame(),
    )
    routings: dict[str, dict[str, Routing]] = defaultdict(dict)
    for order_id, machine_id, *routing in rows.iter_rows():
        routings[order_id][machine_id] = Routing(*routing)
    return routings
