"""Names the columns that a file holds and that are not read, and warns where one could hold what the table lacks."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ....schemas.inputs.strands import SAYS_TINNED
from ..grids.grid import Note
from ..qualifiers import Layout
from ..qualifiers.clock_cells import holds_clocks
from ..qualifiers.marks import NO, YES

CHECK = "unread_columns"
MOST_NAMED = 30
DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}|(?:19|20)\d\d[01]\d[0-3]\d|\d\d?[- ][^\W\d]+[- ]\d{4}")
AMOUNT = re.compile(r"[-+$€£]?\d[\d\s.,:E]*\s?[^\d\s]{0,8}")
IDENTIFIER = re.compile(r"(?i)(?:^|[\W_])(?:id|no|nr|number|line|row)$")


class Lack(NamedTuple):
    """A column without which a table's rows mean something else."""

    name: str
    could_be: Callable[[Sequence[str]], bool]
    kind: str
    consequence: str
    unless: tuple[str, ...] = ()
    """The columns that show the export to know of it."""


def _are_times(values: Sequence[str]) -> bool:
    return any(map(DATE.match, values)) or holds_clocks(values, strictly=True)


def _are_amounts(values: Sequence[str]) -> bool:
    amounts = [value for value in values if AMOUNT.fullmatch(value) and not DATE.match(value)]
    return 2 * len(amounts) >= len(values) and any(re.search("[1-9]", amount) for amount in amounts)


def _are_flags(values: Sequence[str]) -> bool:
    return bool(values) and all(re.search(YES, value) or re.search(NO, value) for value in values)


def _mark_some(values: Sequence[str]) -> bool:
    return _are_flags(values) and any(re.search(YES, value) for value in values)


def _name_tin(values: Sequence[str]) -> bool:
    return any(re.search(SAYS_TINNED, value) for value in values)


LACKS = {
    "orders": [
        Lack("tinned", _name_tin, "words for tin", "all wire is taken as plain", unless=("job", "construction"))
    ],
    "progress": [
        Lack("done_kg", _are_amounts, "numbers", "work counts by its time, not by its weight"),
        Lack("end", _are_times, "times", "every row is taken as running"),
    ],
    "changeovers": [
        Lack("hours", _are_amounts, "numbers", "no change takes any time"),
        Lack("forbidden", _are_flags, "yes or no", "every change is allowed"),
    ],
    "current_plan": [Lack("pinned", _mark_some, "yes or no", "any operation may be moved", unless=("fixed_start",))],
}


def unread_notes(layout: Layout) -> Iterator[Note]:
    """Each column is named once: by an earlier warning, by one of these, or else by the note."""
    table, said = layout.headers.table, " ".join(note.message for note in layout.notes)
    filled = filter(layout.values, layout.ignored)
    left = [at for at in filled if not layout.is_dismissed(at) and layout.label(at) not in said]
    left = [at for at in left if not layout.says_status(at)]
    doubted = {note.column_name for note in layout.notes if note.check_name == "similar_header"}
    suspected = set()
    for lack in LACKS.get(table, ()):
        if {lack.name, *lack.unless}.isdisjoint({*layout.positions, *layout.headers.mapped, *doubted}):
            suspects = [at for at in left if lack.could_be(layout.values(at)) and not _counts_rows(layout, at)]
            suspected.update(suspects)
            if suspects:
                message = (
                    f"there is no column {lack.name}, so {lack.consequence}; "
                    f"but {lack.kind} under {_labels(layout, suspects)} are not read"
                )
                remedy = (
                    f"If they give {lack.name}, name their header in inputs.tables.{table}.columns.{lack.name}"
                    f"{', once they are weights' * (lack.name == 'done_kg')}. If not, list it in inputs.ignored."
                )
                yield Note("unread_column", message, remedy, None, "warning", lack.name)
    if rest := [at for at in left if at not in suspected]:
        message = f"not read: the column{'s' * (len(rest) > 1)} {_labels(layout, rest)}"
        remedy = f"Map what matters in inputs.tables.{table}.columns, and list the rest in inputs.ignored."
        yield Note(CHECK, message, remedy, None, "note")


def _counts_rows(layout: Layout, at: int) -> bool:
    return bool(IDENTIFIER.search(layout.header[at]))


def _labels(layout: Layout, positions: Sequence[int]) -> str:
    return named([layout.label(at) for at in positions])


def named(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + f" and {len(names) - MOST_NAMED:,} more" * (len(names) > MOST_NAMED)
