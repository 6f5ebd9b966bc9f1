"""Counts, times and machines as a planner reads them on a page or a screen."""

from collections import Counter
from datetime import datetime, time, timedelta


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def figure_text(figure: float | None, decimals: int = 0) -> str:
    """Two sums of the same decimals differ in their last digits, and must not be rounded apart."""
    return "–" if figure is None else f"{round(figure, 9):,.{decimals}f}"


def moment_text(moment: datetime | None, as_of: datetime | None = None) -> str:
    """With its year, if that is not the year of `as_of`."""
    if moment is None:
        return "–"
    year = f" {moment.year}" if as_of and as_of.year != moment.year else ""
    return f"{moment:%a} {moment.day} {moment:%b}{year} {moment:%H:%M}"


def due_text(due: datetime | None, as_of: datetime | None = None) -> str:
    """Midnight is the end of the day before, and is shown so."""
    if due is None or due.time() != time():
        return moment_text(due, as_of)
    return moment_text(due - timedelta(days=1), as_of).replace("00:00", "24:00")


def hours_text(hours: float) -> str:
    """A minute late is late, and does not round to nothing."""
    return "<0.1" if 0 < hours < 0.05 else f"{hours:,.1f}"


def machines_text(lot_machines: list[str] | None) -> str:
    """The machines of an order's lots, such as "B01×2, B07 +3"."""
    names = [f"{name}×{lots}" if lots > 1 else name for name, lots in Counter(lot_machines or ()).items()]
    return ", ".join(names[:2]) + (f" +{len(names) - 2}" if len(names) > 2 else "")
