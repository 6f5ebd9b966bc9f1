"""Confirmations that can be read in two ways: how each is taken, and the warning that says so."""

from dataclasses import replace

from ...ledger import Confirmation, Operation, Terms
from .work import BegunWork, Order

# Scales and rounded cells put a little more on an order than its weight.
OVERWEIGHT = 0.02


def with_zeros_settled(order: Order, stage: int, terms: Terms) -> list[Confirmation]:
    """In a column of nothing but zeros, a closed row is finished work, unless it was too brief for that."""
    return [
        replace(row, done_kg=None)
        if _is_bare_zero(row) and (_is_borne_out(order, stage, row) or terms.could_be_whole(row))
        else row
        for row in order.confirmed[stage]
    ]


def warn_of_doubts(work: BegunWork, order: Order) -> None:
    for stage, operations in enumerate((order.drawings, order.begun_lots), 1):
        _warn_of_excess(work, order, stage)
        told = {row.line: row for row in order.confirmed[stage]}
        for operation in operations:
            last = told.get(operation.last.line, operation.last)
            if _is_bare_zero(last) and not _is_borne_out(order, stage, last):
                _warn_of_zero(work, operation)
            elif last.ends_unweighed and operation.is_finished:
                _warn_if_short(work, order, stage, operation)
            if len(machines := [each.machine_id for each in operation.stretches if not each.end]) > 1:
                what = f"is running on {' and '.join(machines)} at once; all that is left goes to {machines[-1]}"
                remedy = "If both go on, give the other an available_from. If not, confirm its end."
                work.warn(operation.last, "running_twice", "machine_id", what, remedy)


def _is_bare_zero(row: Confirmation) -> bool:
    """Validation has marked a zero as not final wherever it is known to be a quantity."""
    return row.end is not None and row.done_kg == 0 and row.final is None


def _is_borne_out(order: Order, stage: int, row: Confirmation) -> bool:
    follows = any(other.start > row.start and other.machine_id == row.machine_id for other in order.confirmed[stage])
    return follows or (stage == 1 and bool(order.confirmed[2]))


def _warn_of_zero(work: BegunWork, operation: Operation) -> None:
    taken = "finished" if operation.is_finished else "a setup, since it was so brief, and all of it is planned"
    what = f"has ended on {operation.machine_id} with 0 kg done, and done_kg holds only zeros; it is taken as {taken}"
    remedy = 'If 0 means that nothing was made, set inputs.done_kg = "each". If it means nothing, set it to "ignored".'
    work.warn(operation.last, "nothing_confirmed", "done_kg", what, remedy)


def _warn_if_short(work: BegunWork, order: Order, stage: int, operation: Operation) -> None:
    """Its kilograms and its time together fall short, and only the end of a row without a weight finishes it."""
    terms = work.terms(order, order.parts(stage))
    if operation.done_kg is not None and not terms.is_reached(operation.done_kg):
        what = (
            f"has about {operation.done_kg:,.0f} of {terms.kg:,.0f} kg done on {operation.machine_id}, "
            "but its last row has an end and no done_kg; it is taken as finished"
        )
        work.warn(operation.last, "finished_short", "done_kg", what, "If more is to come, give that row its done_kg.")


def _warn_of_excess(work: BegunWork, order: Order, stage: int) -> None:
    rows = [row for row in order.confirmed[stage] if row.done_kg]
    kg, leeway = sum(row.done_kg or 0 for row in rows), max(OVERWEIGHT, work.settings.inputs.done_tolerance)
    if kg > order.whole_kg * (1 + leeway):
        done = ("drawn", "bunched")[stage - 1]
        what = f"has {kg:,.10g} kg {done}, of {order.whole_kg:,.0f}"
        remedy = "Check done_kg and the order's weight."
        remedy += ' If its rows are running totals, set inputs.done_kg = "total".' * (len(rows) > 1)
        work.warn(rows[-1], "more_than_ordered", "done_kg", what, remedy)
