"""A confirmation, the terms on which it is booked, and the operation that several add up to."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime

ROUNDING_KG = 1e-6


@dataclass(frozen=True)
class Confirmation:
    """A row of `progress`."""

    order_id: str
    machine_id: str
    start: datetime
    end: datetime | None = None
    done_kg: float | None = None
    final: bool | None = None
    lots: int | None = None
    spool_type: str | None = None
    line: int | None = None

    @property
    def ends_unweighed(self) -> bool:
        """Whether it has only its end to show, which then speaks for the whole operation."""
        return self.end is not None and self.done_kg is None and self.final is None


def _by_the_clock(_machine_id: str, start: datetime, end: datetime) -> float:
    return max(0, (end - start).total_seconds())


@dataclass(frozen=True)
class Terms:
    """What an order has to do in one stage."""

    as_of: datetime
    operations: int
    kg: float
    """Of one operation."""
    tolerance: float
    routed_seconds: Callable[[str], float] = lambda _machine_id: math.inf
    """What one operation takes on a machine."""
    up_seconds: Callable[[str, datetime, datetime], float] = _by_the_clock

    def by_time(self, row: Confirmation) -> float:
        """The kilograms that its routing makes in the time that a row covers."""
        seconds = self.up_seconds(row.machine_id, row.start, row.end or self.as_of)
        return self.kg * seconds / self.routed_seconds(row.machine_id)

    def worth(self, row: Confirmation) -> float:
        return self.by_time(row) if row.done_kg is None else row.done_kg

    def is_reached(self, kg: float) -> bool:
        return kg >= self.kg * (1 - self.tolerance) - ROUNDING_KG

    def could_be_whole(self, row: Confirmation) -> bool:
        """Whether it lasted long enough to be more than a setup: no machine runs at twice its routed pace."""
        return self.by_time(row) >= self.kg / 2


@dataclass(eq=False)
class Operation:
    """A drawing or a lot that has begun."""

    stretches: list[Confirmation]
    """One for each unbroken spell on a machine. The last is where it stands, and is final once it is finished."""
    share_left: float
    is_weighed: bool
    """Whether its last row gave kilograms."""

    @property
    def first(self) -> Confirmation:
        return min(self.stretches, key=lambda stretch: stretch.start)

    @property
    def last(self) -> Confirmation:
        return self.stretches[-1]

    @property
    def machine_id(self) -> str:
        return self.last.machine_id

    @property
    def state(self) -> str:
        return "finished" if self.last.final else "paused" if self.last.end else "running"

    @property
    def is_finished(self) -> bool:
        return self.state == "finished"

    @property
    def done_kg(self) -> float | None:
        told = [stretch.done_kg for stretch in self.stretches if stretch.done_kg is not None]
        return round(sum(told), 6) if told else None

    def finish(self, moment: datetime) -> None:
        """What is still open of it ends at that moment."""
        self.stretches = [replace(row, end=row.end or max(row.start, moment), final=False) for row in self.stretches]
        self.stretches[-1], self.share_left = replace(self.last, final=True), 0
