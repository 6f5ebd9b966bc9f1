"""Settles the lot count and the spool type of a begun order."""

from itertools import product
from typing import Any

from ...wording import counted
from .work import BegunWork, Order


def settle_spooling(work: BegunWork, order: Order, whole_spools: bool) -> None:
    """The floor's word comes first, then the stock's, then that of the plan in force. What is left is chosen to fit."""
    if order.row["route"] == "draw":
        return
    planned_types = (row["spool_type"] for row in order.in_force if row["spool_type"] in work.spool_types)
    order.spool_type = _confirmed(work, order, "spool_type") or order.row["wip_spool_type"] or next(planned_types, None)
    lots = _confirmed(work, order, "lots") or order.row["wip_lots"] or _planned_lots(order)
    if not lots or (not order.spool_type and order.row["route"] == "both"):
        lots, order.spool_type = _best_fit(work, order, lots, whole_spools)
        on_spools = f" on spool type {order.spool_type}" if order.spool_type else ""
        what = f"has begun, but not all is known of its spools; it is taken to run in {counted(lots, 'lot')}{on_spools}"
        work.warn(order.operations[0], "spooling_assumed", "lots", what, "Fill in lots and spool_type.")
    order.lots = _with_room_for_the_begun(work, order, lots)


def _confirmed(work: BegunWork, order: Order, column: str) -> Any:
    """The latest row's word."""
    told = sorted((each for each in order.operations if getattr(each, column)), key=lambda each: each.start)
    value = getattr(told[-1], column) if told else None
    if len({getattr(each, column) for each in told}) > 1:
        what = f"has rows that differ in {column}; the latest, {value}, holds"
        work.warn(told[-1], "confirmations_differ", column, what, "Give one value in all its rows.")
    return value


def _planned_lots(order: Order) -> int:
    """A plan that was made after some lots had finished does not list them, but numbers the others after them."""
    numbers = [row["lot"] for row in order.planned(2)]
    last = max(numbers, default=0)
    return last if last <= len(numbers) + len(order.begun_lots) else len(numbers)


def _best_fit(work: BegunWork, order: Order, lots: int, whole_spools: bool) -> tuple[int, str | None]:
    spools, is_stock, components = order.row["spool_count"], order.row["route"] == "bunch", order.components
    counts = [lots] if lots else range(min(max(1, len(order.begun_lots)), spools), spools + 1)
    types = [order.spool_type] if order.spool_type or is_stock else sorted(work.spool_types)
    machine_misfits = {
        spool_type: (
            not any(work.fits(machine_id, components, spool_type) for machine_id in order.machines(2)),
            sum(not work.fits(each.machine_id, components, spool_type) for each in order.operations),
        )
        for spool_type in types
    }

    def misfit(choice: tuple[int, str | None]) -> tuple[Any, ...]:
        count, spool_type = choice
        kg = spools * order.row["spool_kg"] / (count * (components or 1))
        least, most = (kg, kg) if is_stock else work.spool_types[spool_type]
        return machine_misfits[spool_type], round(max(0, least - kg, kg - most), 6), whole_spools and spools % count > 0

    return min(product(counts, types), key=misfit, default=(lots or 1, None))


def _with_room_for_the_begun(work: BegunWork, order: Order, lots: int) -> int:
    """An order that holds fewer lots than it was begun in has had finished ones taken off, which count only once."""
    begun, most = order.begun_lots, order.row["wip_lots"] or order.row["spool_count"]
    wanted = max(lots, len(begun))
    listed = min(wanted, most)
    by_age = sorted(begun, key=lambda lot: (lot.end is None, lot.end or lot.start))
    taken_off = min(wanted - listed, sum(lot.end is not None for lot in begun))
    gone = by_age[: max(taken_off, len(begun) - listed)]
    if len(begun) > lots:
        what = f"has {counted(len(begun), 'lot')} begun, of {lots}; it is taken to run in {listed}"
        work.warn(begun[-1], "more_than_ordered", "lots", what, "Give one row for each lot, or correct lots.")
    elif listed < lots:
        what = f"was begun in {lots} lots, but orders holds {listed}; finished lots are taken to be off it already"
        remedy = "Keep the whole order in orders and routings, and let progress say how far it is."
        work.warn(order.operations[0], "shortened_already", "lots", what, remedy)
    order.begun_lots = [lot for lot in begun if not any(lot is other for other in gone)]
    return listed
