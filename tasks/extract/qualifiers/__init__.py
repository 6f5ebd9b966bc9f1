"""Columns that change what the cells beside them mean: a time of day, a unit, the second part of an id.

Each is written into the cell that it qualifies, as `20261109 12:00:00`, `270 MIN` or `7001-10`, so that the validate
step reads one cell for one value. Where the meaning is not plain, there is a warning, which names the setting.
"""

from .clocks import join_clocks
from .doubts import note_doubts
from .layout import Layout
from .marks import note_marks
from .parts import join_parts
from .repeats import fill_repeats
from .units import join_units

__all__ = ["Layout", "qualify"]


def qualify(layout: Layout) -> None:
    join_parts(layout)
    fill_repeats(layout)
    join_clocks(layout)
    join_units(layout)
    note_doubts(layout)
    note_marks(layout)
