"""Fills an order's operations with its rows, machine by machine, and says how far each has come."""

from collections import deque
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from .entries import ROUNDING_KG, Confirmation, Operation, Terms
from .tidying import in_single_file, joined


class Piece(NamedTuple):
    """A row, or the part of it that falls to one operation."""

    row: Confirmation
    kg: float
    """The row's own, or else by its time."""
    closes: bool
    """Whether the operation ends with it, whatever its weight."""

    @property
    def is_weighed(self) -> bool:
        return self.row.done_kg is not None


def book(rows: list[Confirmation], terms: Terms) -> list[Operation]:
    """The operations that have begun, by start."""
    files = in_single_file(rows, terms)
    everywhere = [row for own in files for row in own]
    filled: list[list[Piece]] = []
    for place, own in enumerate(files):
        pieces = [_piece(row, own[at + 1 :], everywhere, terms) for at, row in enumerate(own)]
        # Each later machine is left an operation of its own, unless this one is running and that one is not.
        reserved = sum(bool(own[-1].end) or not other[-1].end for other in files[place + 1 :])
        if len(filled) < terms.operations:
            filled += _fill(pieces, terms.operations - len(filled) - reserved, _rounding(everywhere, terms), terms)
        else:  # The work has moved here.
            min(filled, key=lambda pieces: (any(each.row.final for each in pieces), _kg(pieces))).extend(pieces)
    for pieces in filled:
        pieces.sort(key=lambda piece: (piece.row.end or datetime.max, bool(piece.row.final), piece.row.start))
    filled.sort(key=lambda pieces: min(piece.row.start for piece in pieces))
    filled = [_within_weight(pieces, terms) for pieces in filled]
    return [_operation(pieces, kg, terms) for pieces, kg in zip(filled, _evened_out(filled, terms), strict=True)]


def _piece(row: Confirmation, later: list[Confirmation], everywhere: list[Confirmation], terms: Terms) -> Piece:
    """`later` follows the row on its machine."""
    if row.done_kg is not None or row.final:
        return Piece(row, terms.worth(row), bool(row.final))
    is_one_each = len(everywhere) <= terms.operations and all(
        other.done_kg is None or not other.end or terms.is_reached(other.done_kg) for other in everywhere
    )
    rest = later if terms.operations > 1 else [other for other in everywhere if other.start > row.start]
    if all(other.done_kg is None for other in rest):
        return Piece(row, terms.by_time(row), row.ends_unweighed and (is_one_each or not later))
    # Before rows with kilograms, one without is either a whole lot or a setup.
    closes = row.ends_unweighed and terms.operations > 1 and (is_one_each or terms.could_be_whole(row))
    return Piece(row, terms.by_time(row) if closes else 0, closes)


def _fill(pieces: list[Piece], most: int, rounding: float, terms: Terms) -> list[list[Piece]]:
    """One machine's operations: each is filled to its whole weight before the next begins."""
    filled: list[list[Piece]] = [[]]
    waiting = deque(pieces)
    while waiting:
        piece = waiting.popleft()
        over = _kg(filled[-1]) + piece.kg - terms.kg
        is_overrun = all(each.is_weighed and each.row.end for each in waiting) and (
            max(0, over) + _kg(waiting) <= terms.kg * terms.tolerance
        )
        has_next = len(filled) < most and not is_overrun
        if has_next and over > rounding and (piece.is_weighed or (waiting and not piece.closes)):
            piece, rest = _split(piece, over, terms)
            waiting.appendleft(rest)
        filled[-1].append(piece)
        if has_next and waiting and (piece.closes or over > -rounding):
            filled.append([])
    return filled


def _rounding(rows: list[Confirmation], terms: Terms) -> float:
    """A third of 1,000 kg is confirmed as 333 or 333.3: a lot is full to within the last digit that is written."""
    told = [row.done_kg for row in rows if row.done_kg]
    digit = next((10.0**-n for n in range(3) if all(abs(kg - round(kg, n)) < ROUNDING_KG for kg in told)), 0.001)
    return max(ROUNDING_KG, min(digit - ROUNDING_KG, terms.kg * terms.tolerance))


def _split(piece: Piece, rest_kg: float, terms: Terms) -> tuple[Piece, Piece]:
    row, kg = piece.row, piece.kg - rest_kg
    seconds = ((row.end or terms.as_of) - row.start).total_seconds()
    cut = row.start + timedelta(seconds=round(seconds * kg / piece.kg))
    return Piece(replace(row, end=cut, final=None), kg, False), Piece(replace(row, start=cut), rest_kg, piece.closes)


def _within_weight(pieces: list[Piece], terms: Terms) -> list[Piece]:
    """Time beyond the routing is a slow run, and no further wire."""
    room, capped = terms.kg - _kg([piece for piece in pieces if piece.is_weighed]), []
    for piece in pieces:
        if not piece.is_weighed:
            piece = piece._replace(kg=max(0, min(piece.kg, room)))
            room -= piece.kg
        capped.append(piece)
    return capped


def _evened_out(filled: list[list[Piece]], terms: Terms) -> list[float]:
    """What counts for each. Where one lot took far more than its share, the others have that much less to do."""
    kgs = [max(_kg(pieces), terms.kg * (pieces[-1].closes and not pieces[-1].is_weighed)) for pieces in filled]
    surplus = sum(kg - terms.kg for kg in kgs if kg > terms.kg * (1 + terms.tolerance))
    for at in sorted(range(len(kgs)), key=lambda at: (not filled[at][-1].closes, -kgs[at])):
        credit = min(surplus, max(0, terms.kg - kgs[at]))
        kgs[at], surplus = kgs[at] + credit, surplus - credit
    return kgs


def _operation(pieces: list[Piece], kg: float, terms: Terms) -> Operation:
    last = pieces[-1]
    stretches: list[Confirmation] = []
    for piece in pieces:
        row = replace(piece.row, done_kg=piece.kg, final=False if piece.row.end else None)
        if stretches and _goes_on(stretches[-1], row, terms):
            row = joined(stretches.pop(), row)
        stretches.append(row)
    operation = Operation(stretches, max(0, round(1 - kg / terms.kg, 12)), last.is_weighed)
    if last.closes or any(piece.row.final for piece in pieces) or (last.row.end and terms.is_reached(kg)):
        if len(stretches) == 1 and not any(piece.is_weighed for piece in pieces):
            stretches[0] = replace(stretches[0], done_kg=None)
        operation.finish(terms.as_of)
    return operation


def _goes_on(earlier: Confirmation, later: Confirmation, terms: Terms) -> bool:
    if earlier.machine_id != later.machine_id or not earlier.end:
        return False
    return later.start <= earlier.end or not terms.up_seconds(later.machine_id, earlier.end, later.start)


def _kg(pieces: list[Piece] | deque[Piece]) -> float:
    return sum(piece.kg for piece in pieces)
