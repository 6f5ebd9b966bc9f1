"""What a sheet holds but does not show, or shows but does not hold, and the warnings that it gives."""

import re
from collections.abc import Iterator, Sequence

from ..grids.grid import Note
from ..qualifiers import Layout

RECALCULATE = "Open it in Excel and save it, which works the formulas out. If Excel does not, press Ctrl+Alt+F9 first."
DAYS_1900_TO_1904 = 1462
DAY_NUMBER = re.compile(r"([2-7][0-9]{4})(\.[0-9]+(?:E0)?)?")
MOST_RANGES = 12


def on_the_usual_calendar(layout: Layout) -> None:
    """Count day numbers from 1900. A cell that is formatted as a date has been converted already."""
    dates = {parts[0] for name, parts in layout.parts.items() if layout.headers.columns[name].kind == "time"}
    for at in dates if layout.grid.unseen.counts_from_1904 else ():
        numbers = filter(None, map(DAY_NUMBER.fullmatch, layout.cells[str(at)].drop_nulls().unique()))
        days = {found[0]: f"{int(found[1]) + DAYS_1900_TO_1904}{found[2] or ''}" for found in numbers}
        layout.cells = layout.cells.with_columns(layout.cell(at).replace(days))


def unseen_notes(layout: Layout) -> Iterator[Note]:
    unseen, lines = layout.grid.unseen, layout.cells["line"]
    if unseen.is_hidden_sheet and len(lines):
        remedy = "If it is out of date, unhide it and delete it. If it counts, unhide it."
        yield Note("hidden_sheet", "the sheet is hidden, but is read all the same", remedy, None, "warning")
    if unseen.hidden_lines and (hidden := lines.filter(lines.is_in(list(unseen.hidden_lines))).to_list()):
        message = f"rows that are hidden or filtered out of view are read all the same: {listed(hidden)}"
        remedy = "If they are not meant to count, delete them. If they are, show them."
        yield Note("hidden_rows", message, remedy, hidden[0], "warning")
    crossed = [line for at in layout.positions.values() for line in unseen.struck_lines.get(at, ())]
    if crossed and (struck := lines.filter(lines.is_in(crossed)).to_list()):
        message = f"cells that are struck through are read all the same: {listed(struck)}"
        yield Note("struck_cells", message, "If they are not meant to count, delete them.", struck[0], "warning")
    for name, at in ((name, at) for name, parts in layout.parts.items() for at in parts):
        if at in unseen.hidden_positions and layout.values(at):
            message = f"the column {layout.label(at)} is hidden, but is read all the same"
            yield Note("hidden_column", message, "Unhide it, and check its cells.", None, "warning", name)
        if at in unseen.stale_lines and (stale := lines.filter(lines.is_in(unseen.stale_lines[at])).to_list()):
            shown = layout.cells.filter(line=stale[0])[str(at)][0]
            message = (
                f"{name} is read as {shown or 'blank'}, but its formula seems not to have been calculated: "
                f"{listed(stale)}"
            )
            yield Note("stale_formula", message, RECALCULATE, stale[0], "warning", name)


def listed(lines: Sequence[int]) -> str:
    """`lines 3, 7–9`."""
    ranges: list[list[int]] = []
    for line in lines:
        if ranges and line == ranges[-1][1] + 1:
            ranges[-1][1] = line
        else:
            ranges.append([line, line])
    shown = ", ".join(f"{first}–{last}" if last > first else str(first) for first, last in ranges[:MOST_RANGES])
    return f"line{'s' * (len(lines) > 1)} {shown}" + f", … ({len(lines):,} in all)" * (len(ranges) > MOST_RANGES)
