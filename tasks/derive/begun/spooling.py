"""Settles the lot count and the spool type of a begun order, and books its lots."""

from dataclasses import replace
from itertools import product
from typing import Any

from ...ledger import Operation, book
from ...wording import counted
from .doubts import with_zeros_settled
from .work import BegunWork, Order


def book_lots(work: BegunWork, order: Order) -> None:
    """The floor's word comes first, then the stock's, a scored plan's, the plan in force's. Else, whatever fits."""
    if order.row["route"] == "draw":
        return
    planned_types = (
        row["spool_type"] for row in order.scored + order.in_force if row["spool_type"] in work.spool_types
    )
    order.spool_type = _confirmed(work, order, "spool_type") or order.row["wip_spool_type"] or next(planned_types, None)
    lots = _confirmed(work, order, "lots") or order.row["wip_lots"] or _scored_lots(work, order)
    lots = lots or _planned_lots(work, order)
    if not lots or (not order.spool_type and order.row["route"] == "both"):
        lots, order.spool_type = _best_fit(work, order, lots)
        on_spools = f" on spool type {order.spool_type}" if order.spool_type else ""
        what = f"has begun, but not all is known of its spools; it is taken to run in {counted(lots, 'lot')}{on_spools}"
        work.warn(order.confirmations[0], "spooling_assumed", "lots", what, "Fill in lots and spool_type.")
    _book_in(work, order, lots)


def _confirmed(work: BegunWork, order: Order, column: str) -> Any:
    """The latest row's word."""
    told = sorted((row for row in order.confirmations if getattr(row, column)), key=lambda row: row.start)
    value = getattr(told[-1], column) if told else None
    if len({getattr(row, column) for row in told}) > 1:
        what = f"has rows that differ in {column}; the latest, {value}, holds"
        work.warn(told[-1], "confirmations_differ", column, what, "Give one value in all its rows.")
    return value


def _lots_if(work: BegunWork, order: Order, lots: int) -> list[Operation]:
    """Those that would have begun, were the order in that many."""
    terms = work.terms(order, lots)
    return book(with_zeros_settled(order, 2, terms), terms)


def _scored_lots(work: BegunWork, order: Order) -> int:
    """A plan that is handed in may follow one that the snapshot lacks. It lists the lots that are not finished."""

    def misfit(lots: int) -> tuple[int, int]:
        states = [lot.state for lot in _lots_if(work, order, lots)]
        return abs(lots - states.count("finished") - len(order.scored)), states.count("paused")

    if not order.scored or not order.confirmed[2]:
        return len(order.scored)
    counts = range(len(order.scored), max(len(order.scored), order.row["spool_count"]) + 1)
    return next((lots for lots in counts if misfit(lots) == (0, 0)), None) or min(counts, key=misfit)


def _planned_lots(work: BegunWork, order: Order) -> int:
    """A plan that was made after some lots had finished does not list them, but numbers the others after them."""
    numbers = [row["lot"] for row in order.planned(2)]
    last = max(numbers, default=0)
    return last if last and last <= len(numbers) + len(_lots_if(work, order, last)) else len(numbers)


def _best_fit(work: BegunWork, order: Order, lots: int) -> tuple[int, str | None]:
    whole_spools, rows = work.settings.whole_spools, order.confirmed[2]
    fewest = sum(row.ends_unweighed for row in rows) + len({row.machine_id for row in rows if not row.ends_unweighed})
    spools, is_stock, components = order.row["spool_count"], order.row["route"] == "bunch", order.components
    counts = [lots] if lots else range(min(max(1, fewest), spools), spools + 1)
    types = [order.spool_type] if order.spool_type or is_stock else sorted(work.spool_types)
    machine_misfits = {
        spool_type: (
            not any(work.fits(machine_id, components, spool_type) for machine_id in order.machines(2)),
            sum(not work.fits(name, components, spool_type) for name in {r.machine_id for r in order.confirmations}),
        )
        for spool_type in types
    }

    def misfit(choice: tuple[int, str | None]) -> tuple[Any, ...]:
        count, spool_type = choice
        kg = spools * order.row["spool_kg"] / (count * (components or 1))
        least, most = (kg, kg) if is_stock else work.spool_types[spool_type]
        return machine_misfits[spool_type], round(max(0, least - kg, kg - most), 6), whole_spools and spools % count > 0

    return min(product(counts, types), key=misfit, default=(lots or 1, None))


def _book_in(work: BegunWork, order: Order, lots: int) -> None:
    """An order that holds fewer lots than it was begun in has had finished ones taken off, which count only once."""
    rows, most = order.confirmed[2], order.row["wip_lots"] or order.row["spool_count"]
    running = [row for row in rows if not row.end]
    if lots < len(running) <= most:
        what = f"has {counted(len(running), 'lot')} running, of {lots}; it is taken to run in {len(running)}"
        work.warn(running[-1], "more_than_ordered", "lots", what, "Confirm the ends, or correct lots.")
        lots = len(running)
    order.lots = min(lots, most)
    terms = work.terms(order, order.lots)
    begun = book(with_zeros_settled(order, 2, terms), replace(terms, operations=lots))
    if order.lots < lots:
        what = f"was begun in {lots} lots, but orders holds {order.lots}; finished lots are taken to be off it already"
        remedy = "Keep the whole order in orders and routings, and let progress say how far it is."
        work.warn(order.confirmations[0], "shortened_already", "lots", what, remedy)
        by_age = sorted(begun, key=lambda lot: (not lot.is_finished, lot.last.end or work.as_of))
        taken_off = min(lots - order.lots, sum(lot.is_finished for lot in begun))
        begun = sorted(by_age[max(taken_off, len(begun) - order.lots) :], key=lambda lot: lot.first.start)
    order.begun_lots = begun
