"""An order's whole story: how it is made, why so, and what made it late."""

from dataclasses import dataclass, field

import polars as pl

from ...schemas.ids import require_id
from ...sql.runner import Tables
from .bunchers import explain_bunchers
from .drawing_machine import explain_drawing_machine
from .planned_order import PlannedOrder, Row
from .spooling import explain_lots, explain_spool_type
from .topic import Topic

TABLES_READ = (
    *("clean.current_plan", "clean.machine_spools", "clean.machines", "clean.orders", "clean.settings"),
    *("clean.spool_types", "derived.buncher_fits", "derived.combinations", "derived.pins", "derived.routings"),
    *("derived.spool_options", "results.late_reasons", "results.operations", "results.order_bounds"),
    *("results.orders", "results.runs", "results.waits", "kpi.costs"),
)


@dataclass
class Explanation:
    run_id: str
    order: Row
    """Its row of `results.orders`."""
    operations: list[Row] = field(default_factory=list)
    choices: list[Topic] = field(default_factory=list)
    lateness: Row | None = None
    """Its row of `results.late_reasons`, with the `earliest_end` that any plan could reach."""
    waits: list[Row] = field(default_factory=list)


def explain_order(tables: Tables, typed_id: str) -> Explanation:
    run_id = tables["results.runs"]["run_id"][0]
    orders = tables["results.orders"]
    own = pl.col("order_id") == require_id(typed_id, orders["order_id"], f"Run {run_id} has no order")
    row = orders.filter(own).row(0, named=True)
    if row["status"] == "set_aside":
        return Explanation(run_id, row)
    order = PlannedOrder(tables, row["order_id"])
    choices = [explain_drawing_machine(order, tables)] if order.drawing else []
    if order.lots:
        choices += [explain_lots(order), explain_spool_type(order), explain_bunchers(order)]
    operations = tables["results.operations"].filter(own).sort("stage", "lot")
    bounds = tables["results.order_bounds"].select("order_id", "earliest_end")
    lateness = tables["results.late_reasons"].filter(own).join(bounds, on="order_id", how="left").to_dicts()
    others = orders.select("customer", "due", "priority", ahead_order_id="order_id")
    waits = tables["results.waits"].filter(own).join(others, on="ahead_order_id").drop("order_id")
    return Explanation(
        run_id,
        row,
        operations.select("stage", "lot", "machine_id", "location", "start", "end", "pinned").to_dicts(),
        choices,
        lateness[0] if lateness else None,
        waits.sort("stage", "wait_hours", descending=[False, True]).to_dicts(),
    )
