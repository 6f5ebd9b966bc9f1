"""What a move would do."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import polars as pl

from ...schemas.edits import Edit, Keeping, Move, taking_back
from ...solver.core.plan import Plan
from .effects import Effects


class Key(NamedTuple):
    """An operation, as a plan's tables name it."""

    order_id: str
    stage: int
    lot: int


class Preview(NamedTuple):
    move: Move
    plan: Plan
    own: pl.DataFrame
    """The order's operations: machine_id, and start and end in seconds."""
    start: datetime
    end: datetime
    ready: datetime
    """When the order ends."""
    changeover_hours: float
    idle_hours: float
    """The working time that the machine stands still for, just before it."""
    is_displaced: bool
    """Whether pinned or fixed work keeps it from the place that was asked for."""
    is_respooled: bool
    """Whether a drawing's lots get other bunchers, or another count."""
    faults: list[str]
    effects: Effects

    def edits(self, standing: Sequence[Edit]) -> list[Edit]:
        """The move, after ending those of the `standing` edits that keep the lots on bunchers which they now leave."""
        kept = [edit for edit in standing if isinstance(edit, Keeping) and edit.order_id == self.move.order_id]
        ended = dict.fromkeys(taking_back(edit) for edit in kept if edit.lot and self.is_respooled)
        return [*ended, self.move]
