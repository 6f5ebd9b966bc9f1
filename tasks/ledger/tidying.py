"""Brings an order's rows in a stage into single file on each machine, with nothing negative and no overlap."""

from dataclasses import replace
from datetime import datetime

from .entries import ROUNDING_KG, Confirmation, Terms


def in_single_file(rows: list[Confirmation], terms: Terms) -> list[list[Confirmation]]:
    """The rows of each machine, in the order in which the machines began. Only a machine's last row may be open."""
    by_machine: dict[str, list[Confirmation]] = {}
    for row in sorted(taken_back(rows), key=lambda row: (row.start, row.machine_id, row.end or datetime.max)):
        by_machine.setdefault(row.machine_id, []).append(row)
    return [_in_turn(own, terms) for own in by_machine.values()]


def joined(earlier: Confirmation, later: Confirmation) -> Confirmation:
    """Two rows as one."""
    told = [row.done_kg for row in (earlier, later) if row.done_kg is not None]
    last = max(later, earlier, key=lambda row: row.end or datetime.max)
    final = earlier.final or later.final or last.final
    return replace(last, start=earlier.start, done_kg=sum(told) if told else None, final=final)


def taken_back(rows: list[Confirmation]) -> list[Confirmation]:
    """A negative quantity comes off the likeliest rows. A closed one that it empties has never been."""
    kept = [row for row in rows if (row.done_kg or 0) >= 0]
    for reversal in (row for row in rows if (row.done_kg or 0) < 0):
        owed = -(reversal.done_kg or 0)
        while owed > ROUNDING_KG and (weighed := [row for row in kept if row.done_kg]):
            row = max(weighed, key=lambda row, reversal=reversal: _likeness(row, reversal))
            kept.remove(row)
            left = (row.done_kg or 0) - owed
            if left > ROUNDING_KG or not row.end:
                kept.append(replace(row, done_kg=max(0, left)))
            owed = -left
    return sorted(kept, key=lambda row: row.start)


def _likeness(row: Confirmation, reversal: Confirmation) -> tuple[bool, bool, bool, datetime]:
    is_equal = row.done_kg == -(reversal.done_kg or 0)
    return row.machine_id == reversal.machine_id, row.start <= reversal.start, is_equal, row.start


def _in_turn(rows: list[Confirmation], terms: Terms) -> list[Confirmation]:
    closed: list[Confirmation] = []
    for row in (row for row in rows if row.end):
        if closed and not closed[-1].final and _is_mostly_before(row, closed[-1].end):
            closed[-1] = joined(closed[-1], row)
        else:
            closed.append(row)
    running = next((row for row in rows if not row.end), None)
    if not running:
        return closed
    before = [row for row in closed if row.end == running.start or _is_mostly_before(row, running.start)]
    return before + _with_running(closed[len(before) :], running, terms)


def _with_running(beside: list[Confirmation], running: Confirmation, terms: Terms) -> list[Confirmation]:
    """Rows that were closed while another stayed open: a second operator has left, or nobody closed the first row."""
    if not beside:
        return [running]
    first, last = beside[0], beside[-1]
    if first.start > running.start and terms.is_reached(terms.worth(alone := replace(running, end=first.start))):
        return [alone, *beside]
    if not running.done_kg and (last.final or terms.is_reached(sum(map(terms.worth, beside)))):
        return beside
    parts = [replace(first, start=min(first.start, running.start)), *beside[1:]]
    return [*(replace(row, final=bool(row.final)) for row in parts), replace(running, start=last.end)]


def _is_mostly_before(row: Confirmation, moment: datetime | None) -> bool:
    """Clocks and handovers make rows overlap a little, which means nothing."""
    return row.end is not None and moment is not None and row.start + (row.end - row.start) / 2 < moment
