"""From the snapshot's confirmations, or the plan in force, to `clean.progress` and `derived.progress`."""

from collections.abc import Iterator, Set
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
from ...ledger import Confirmation, book
from ...validate.mending.progress import reports_progress
from ...wording import counted
from ..calendar import derive_machine_time, stops_since
from .doubts import warn_of_doubts, with_zeros_settled
from .mending import assume_drawing, end_bunched_drawing, guess_routings, keep_needed_routings, mend_stages
from .on_schedule import as_planned
from .rests import Rests
from .setters import Setters
from .spooling import book_lots
from .uptime import Uptime
from .work import BegunWork, Order

_NEEDS_TIMING = (pl.col("done_kg").fill_null(0) == 0) | (pl.len().over("order_id", "machine_id") > 1)


def settle_progress(
    tables: RunDatabase, settings: Settings, scored: pl.DataFrame | None, unplanned: Set[str]
) -> list[Finding]:
    """Needs `derived.routings`, and makes it again if routings are added or other orders turn out to have begun.

    The orders that are known to stay `unplanned` leave no machine set up for them.
    """
    tables["derived.progress"] = empty(BegunOperations)
    reported, is_reported = tables["valid.progress"], reports_progress(tables)
    source = reported if is_reported else _due_to_have_begun(tables)
    if source.is_empty():
        return []
    if not is_reported and not settings.on_schedule:
        return [_no_progress(source)]
    uptime = _uptime(tables, settings, (source.filter(_NEEDS_TIMING) if is_reported else source)["start"])
    work = BegunWork(tables, settings, source["order_id"].unique(), uptime)
    rows = [Confirmation(**row) for row in source.iter_rows(named=True)] if is_reported else as_planned(work)
    for row in rows:
        work.orders[row.order_id].confirmed[work.stage(row.machine_id)].append(row)
    for lot in scored.iter_rows(named=True) if scored is not None else ():
        if lot["order_id"] in work.orders and work.machines.get(lot["machine_id"], {}).get("stage") == 2:
            work.orders[lot["order_id"]].scored.append(lot)
    if rerouted := [order for order in work.orders.values() if _settle(work, order)]:
        _store_routings(tables, rerouted)
    orders, rests = work.orders.values(), Rests(work, tables["clean.changeovers"], Setters(tables, uptime), unplanned)
    tidy = [row for order in orders for row in _as_understood(order)]
    tables["clean.progress"] = pl.DataFrame(tidy, reported.schema)
    if rerouted or set(reported["order_id"]) != {row["order_id"] for row in tidy}:
        derive_machine_time(tables, settings)
    described = [row for order in orders for row in _described(order, rests)]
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


def _settle(work: BegunWork, order: Order) -> bool:
    """Says whether the order has gained a routing."""
    mend_stages(work, order)
    assume_drawing(work, order)
    if not order.confirmations:
        return False
    guessed, terms = guess_routings(work, order), work.terms(order, 1)
    order.drawings = book(with_zeros_settled(order, 1, terms), terms)
    book_lots(work, order)
    for operation in order.operations:
        if operation.share_left == 0 and not work.uptime.is_up(operation.machine_id, work.as_of):
            operation.finish(work.as_of)  # With nothing left, it has no reason to wait out the stop.
    end_bunched_drawing(work, order)
    warn_of_doubts(work, order)
    return keep_needed_routings(work, order, guessed)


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


def _as_understood(order: Order) -> Iterator[Row]:
    for operation in order.operations:
        for stretch in operation.stretches:
            yield vars(replace(stretch, lots=order.lots, spool_type=order.spool_type))


def _described(order: Order, rests: Rests) -> Iterator[Row]:
    components = None
    for stage, operations in enumerate((order.drawings, order.begun_lots), 1):
        in_turn = sorted(operations, key=lambda each: ("finished", "running", "paused").index(each.state))
        for lot, each in enumerate(in_turn, 1):
            rest = rests.of(each)
            routing = order.routings.get(rest.machine_id)
            components = order.routings[rest.machine_id].components if stage == 1 else components or order.components
            yield rest._asdict() | {
                "order_id": order.row["order_id"],
                "stage": stage,
                "lot": lot,
                "began_on": each.first.machine_id,
                "began": each.first.start,
                "share_left": each.share_left,
                "lots": order.lots,
                "spool_type": order.spool_type,
                "components": components,
                "hours": routing.hours if routing else None,
                "line": each.last.line,
                "done_kg": each.done_kg,
                "paused_since": each.last.end if each.state == "paused" else None,
                "interrupted": len(each.stretches) > 1 or each.state == "paused",
            }
