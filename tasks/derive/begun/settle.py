"""From the snapshot's confirmations, or the plan in force, to `clean.progress` and `derived.progress`."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from ....schemas.inputs import empty
from ....schemas.results.planning import BegunOperations
from ....schemas.settings import Settings
from ....sql.database import RunDatabase
from ....sql.runner import Row, Tables
from ...findings import Finding
from ...in_force.edits import plan_in_force
from ...in_force.spent_lots import without_spent_lots
from ...validate.mending.progress import reports_progress
from ...wording import counted
from ..calendar import derive_machine_time, stops_since
from .mending import add_missing_routings, end_bunched_drawing, mend_stages
from .on_schedule import as_planned
from .running import Rest, rests_of, share_left, weigh
from .spooling import settle_spooling
from .uptime import Uptime
from .work import BegunWork, Operation, Order


def settle_progress(tables: RunDatabase, settings: Settings) -> list[Finding]:
    """Needs `derived.routings`, and makes it again if routings are added or other orders turn out to have begun."""
    tables["derived.progress"] = empty(BegunOperations)
    is_reported = reports_progress(tables)
    source = tables["clean.progress"] if is_reported else _due_to_have_begun(tables)
    if source.is_empty():
        return []
    if not is_reported and not settings.on_schedule:
        return [_no_progress(source)]
    by_time = source.filter(pl.col("end").is_null(), pl.col("done_kg").is_null()) if is_reported else source
    uptime = _uptime(tables, settings, by_time["start"])
    work = BegunWork(tables, source["order_id"].unique(), uptime)
    operations = [Operation(**row) for row in source.iter_rows(named=True)] if is_reported else as_planned(work)
    for operation in sorted(operations, key=lambda each: (each.start, each.machine_id)):
        order = work.orders[operation.order_id]
        (order.drawings if work.stage(operation) == 1 else order.begun_lots).append(operation)
    if rerouted := [order for order in work.orders.values() if _settle(work, order, settings)]:
        _store_routings(tables, rerouted)
    orders, rests = work.orders.values(), rests_of(work)
    tidy = [vars(replace(each, lots=o.lots, spool_type=o.spool_type)) for o in orders for each in o.operations]
    reported = tables["clean.progress"]
    tables["clean.progress"] = pl.DataFrame(tidy, reported.schema)
    if rerouted or set(reported["order_id"]) != {row["order_id"] for row in tidy}:
        derive_machine_time(tables, settings)
    described = [row for order in orders for row in _described(work, order, rests)]
    tables["derived.progress"] = pl.DataFrame(described, empty(BegunOperations).schema)
    return work.findings


def _uptime(tables: Tables, settings: Settings, starts: pl.Series) -> Uptime:
    """From the earliest of the starts on."""
    as_of, stops = tables["clean.snapshot"]["as_of"][0], tables["derived.downtime"]
    if (earliest := min(starts, default=as_of)) < as_of:
        past = stops_since(tables, settings, earliest).filter(pl.col("start") < as_of)
        stops = pl.concat([past.with_columns(pl.col("end").clip(upper_bound=as_of)), stops])
    return Uptime(stops)


def _due_to_have_begun(tables: Tables) -> pl.DataFrame:
    is_needed = pl.col("route") != pl.when(stage=1).then(pl.lit("bunch")).otherwise(pl.lit("draw"))
    plan = without_spent_lots(plan_in_force(tables), tables)
    plan = plan.join(tables["clean.orders"].select("order_id", "route"), on="order_id")
    return plan.filter(is_needed, pl.col("start") < tables["clean.snapshot"]["as_of"][0])


def _no_progress(begun: pl.DataFrame) -> Finding:
    message = (
        f"the plan in force starts {counted(begun.height, 'operation')} before as_of, but there is no progress table, "
        "so all that orders and routings hold is planned from the beginning"
    )
    remedy = "Export a progress table, or set on_schedule = true to take the plan as having run on time."
    return Finding("no_progress", "current_plan", None, message, remedy, column_name="start")


def _settle(work: BegunWork, order: Order, settings: Settings) -> bool:
    """Says whether the order has gained a routing."""
    mend_stages(work, order)
    if not order.operations:
        return False
    is_rerouted = add_missing_routings(work, order)
    settle_spooling(work, order, settings.whole_spools)
    end_bunched_drawing(work, order, settings.overlap)
    for operation in order.operations:
        weigh(work, order, operation)
    return is_rerouted


def _store_routings(tables: RunDatabase, orders: list[Order]) -> None:
    """Those from rates are written down too, since rates only serve an order with no routing."""
    given = tables["clean.routings"]
    rows = [
        {"order_id": order.row["order_id"], "machine_id": name, "hours": hours, "components": n if stage == 1 else None}
        for order in orders
        for name, (stage, hours, n) in order.routings.items()
    ]
    added = pl.DataFrame(rows, given.schema).join(given, on=["order_id", "machine_id"], how="anti")
    tables["clean.routings"] = pl.concat([given, added])


def _described(work: BegunWork, order: Order, rests: dict[str, Rest]) -> Iterator[Row]:
    components = None
    for stage, operations in enumerate((order.drawings, order.begun_lots), 1):
        for lot, each in enumerate(sorted(operations, key=lambda each: each.end is None), 1):
            rest = Rest("finished", each.machine_id, each.start, each.end) if each.end else rests[each.machine_id]
            routing = order.routings.get(rest.machine_id)
            components = order.routings[rest.machine_id].components if stage == 1 else components or order.components
            yield rest._asdict() | {
                "order_id": each.order_id,
                "stage": stage,
                "lot": lot,
                "began_on": each.machine_id,
                "began": each.start,
                "share_left": share_left(work, order, each),
                "lots": order.lots,
                "spool_type": order.spool_type,
                "components": components,
                "hours": routing.hours if routing else None,
                "line": each.line,
            }
