"""An order's whole story: how it is made, why so, and what made it late."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

import polars as pl

from ...schemas.ids import find_id, require_id
from ...sql.runner import Row, Tables
from . import reasons
from .bunchers import explain_bunchers
from .drawing_machine import explain_drawing_machine
from .lateness import delays_of
from .planned_order import PlannedOrder
from .spooling import explain_lots, explain_spool_type
from .topic import Topic

TABLES_READ = (
    *reasons.TABLES_READ,
    *reasons.STORED,
    *("clean.changeovers", "clean.machine_spools", "clean.spool_types", "derived.buncher_fits", "derived.fixed_starts"),
    *("derived.pins", "derived.spool_options", "derived.unusable_routings", "results.order_bounds", "results.runs"),
    *("kpi.capacity", "kpi.costs", "kpi.machines"),
)
_OF_AN_OPERATION = (
    *("stage", "lot", "machine_id", "location", "start", "end", "pinned", "fixed_start", "running", "kg_left"),
    *("changeover_hours", "changeover_cost", "changeover_causes", "paused_hours", "moved", "from_location"),
    *("paused", "setter_wait_hours"),
)


@dataclass
class Explanation:
    run_id: str
    as_of: datetime
    order: Row
    """Its row of `results.orders`."""
    operations: list[Row] = field(default_factory=list)
    choices: list[Topic] = field(default_factory=list)
    lateness: Row | None = None
    """Its row of `results.late_reasons`, with the `earliest_end` that any plan could reach."""
    delays: list[Row] = field(default_factory=list)
    waits: list[Row] = field(default_factory=list)
    change: Row | None = None
    """Its row of `results.changes`."""
    outcome: Row | None = None
    """Its row of `actuals.orders`, if it has left the snapshot. `order` then has only what that tells."""


def explain_order(tables: Tables, typed_id: str, outcome_of: Callable[[str], Row | None] | None = None) -> Explanation:
    """`outcome_of` is asked about an order that the run does not have."""
    run_id, as_of = tables["results.runs"]["run_id", "as_of"].row(0)
    orders = tables["results.orders"]
    outcome = outcome_of(typed_id) if outcome_of and not find_id(typed_id, orders["order_id"].drop_nulls()) else None
    if outcome and outcome["gone_by"] <= as_of:
        told = outcome | {"status": outcome["outcome"], "end": outcome["actual_end"]}
        return Explanation(run_id, as_of, {column: told.get(column) for column in orders.columns}, outcome=outcome)
    own = pl.col("order_id") == require_id(typed_id, orders["order_id"], f"Run {run_id} has no order")
    row = orders.filter(own).row(0, named=True)
    if row["status"] in ("set_aside", "done"):
        return Explanation(run_id, as_of, row)
    tables = reasons.with_reasons(tables)
    order = PlannedOrder(tables, row["order_id"])
    choices = [explain_drawing_machine(order, tables)] if row["drawing_machine_id"] else []
    if order.lots:
        choices += [explain_lots(order), explain_spool_type(order), explain_bunchers(order)]
    bounds = tables["results.order_bounds"].select("order_id", "earliest_end")
    lateness = tables["results.late_reasons"].filter(own).join(bounds, on="order_id", how="left")
    others = orders.select("customer", "due", "priority", ahead_order_id="order_id")
    waits = tables["results.waits"].filter(own).join(others, on="ahead_order_id").drop("order_id")
    return Explanation(
        run_id,
        as_of,
        row,
        operations=tables["results.operations"].filter(own).sort("stage", "lot").select(_OF_AN_OPERATION).to_dicts(),
        choices=choices,
        lateness=next(lateness.iter_rows(named=True), None),
        delays=delays_of(tables, row["order_id"]),
        waits=waits.sort("stage", -pl.col("queue_hours"), "ahead_order_id").to_dicts(),
        change=next(tables["results.changes"].filter(own).iter_rows(named=True), None),
    )
