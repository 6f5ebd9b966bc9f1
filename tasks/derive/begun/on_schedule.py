"""Makes up the progress of a snapshot that has none, by taking the plan in force at its word."""

from dataclasses import replace
from datetime import datetime

from ....schemas.inputs.machine_time import NO_END
from ....sql.runner import Row
from ...findings import Finding
from ...ledger import Confirmation
from .work import BegunWork, Order


def as_planned(work: BegunWork) -> list[Confirmation]:
    _fill_ends(work)
    operations = [operation for order in work.orders.values() for operation in _begun(work, order)]
    # A faulty plan may run two things at once on a machine. Only one of them can have begun.
    running = {each.machine_id: each for each in sorted(operations, key=lambda each: each.start) if not each.end}
    return [each for each in operations if each.end or running[each.machine_id] is each]


def _fill_ends(work: BegunWork) -> None:
    """A row with no end takes its routed time, after its machine's earlier rows and its order's drawing."""
    rows = [(row, order) for order in work.orders.values() for row in order.in_force]
    free: dict[str, datetime] = {}
    for row, order in sorted(rows, key=lambda each: (each[0]["stage"], each[0]["start"], each[0]["line"])):
        machine_id, start = row["machine_id"], row["start"]
        if row["end"] is None:
            drawn = [drawing["end"] for drawing in order.planned(1) if row["stage"] == 2]
            start = max(start, free.get(machine_id, start), *drawn)
            hours = order.routings[machine_id].hours if machine_id in order.routings else 0
            span = work.uptime.span(machine_id, start, round(hours * 3600 / len(order.planned(row["stage"]))))
            row["start"], row["end"] = span or (start, NO_END)
        free[machine_id] = row["end"]


def _begun(work: BegunWork, order: Order) -> list[Confirmation]:
    drawings = order.planned(1)[:1] if order.row["route"] != "bunch" else []
    lots = _lots_listed(work, order) if order.row["route"] != "draw" else []
    order.lots = min(len(lots), order.row["spool_count"]) or None
    rows = sorted(drawings + lots, key=lambda row: row["end"])
    if rows and rows[-1]["end"] <= work.as_of:
        last = rows.pop()
        message = (
            f"order {last['order_id']} was to be done by {last['end']:%Y-%m-%d %H:%M} but is still listed, "
            "so its last operation is planned again"
        )
        remedy = "Take it off orders if it is done."
        work.findings.append(Finding("still_open", "current_plan", last["order_id"], message, remedy, last["line"]))
    return [_confirmation(work, order, row) for row in rows if row["start"] < work.as_of]


def _lots_listed(work: BegunWork, order: Order) -> list[Row]:
    """Stock with no `wip_lots` may have been shortened by its finished lots. Its hours tell."""
    lots = order.planned(2)
    unfinished = [row for row in lots if row["end"] > work.as_of] or lots[-1:]
    if (
        order.row["route"] != "bunch"
        or order.row["wip_lots"]
        or not lots
        or lots[-1]["machine_id"] not in order.routings
    ):
        return lots
    machine_id, start, end = (lots[-1][column] for column in ("machine_id", "start", "end"))
    planned, whole = work.uptime.seconds(machine_id, start, end), order.routings[machine_id].hours * 3600
    return min(lots, unfinished, key=lambda listed: abs(whole / len(listed) - planned))


def _confirmation(work: BegunWork, order: Order, row: Row) -> Confirmation:
    begun = Confirmation(row["order_id"], row["machine_id"], row["start"], lots=order.lots)
    if row["end"] <= work.as_of:
        return replace(begun, end=row["end"], final=True)
    if row["machine_id"] not in order.routings:
        return begun
    return replace(begun, done_kg=order.whole_kg / order.parts(row["stage"]) * (1 - _share_left(work, order, row)))


def _share_left(work: BegunWork, order: Order, row: Row) -> float:
    """It is measured to the planned end, so that an order that is shortened already is not shortened again.

    A stop that the plan did not know of leaves less time until that end. The time since the start then says more.
    """
    machine_id, whole = row["machine_id"], order.seconds(row["machine_id"])
    until_end = work.uptime.seconds(machine_id, work.as_of, row["end"])
    after_start = whole - work.uptime.seconds(machine_id, row["start"], work.as_of)
    return min(1, (max(until_end, after_start) or (row["end"] - work.as_of).total_seconds()) / whole)
