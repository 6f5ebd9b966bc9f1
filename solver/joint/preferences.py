"""What a caller asks of the search beside the cost and the limits."""

from typing import NamedTuple, Self

from ..core.plan import Plan
from ..core.problem import NO_LIMITS, ByMeasure, Records


class Allowance(NamedTuple):
    """The multiples of its weight that a changed order costs, up to a number of them and beyond it."""

    orders: int = 0
    within: float = 1.0
    beyond: float = 1.0

    def surcharge(self, changed: float) -> float:
        """In changed orders; negative for a discount."""
        return self.within * min(changed, self.orders) + self.beyond * max(0, changed - self.orders) - changed


class Preferences(NamedTuple):
    """What the search weighs beside the cost. None of it is a measure, and none of it is reported as cost."""

    safety_seconds: int = 0
    """Lateness is priced from this long before each due time."""
    haste_per_day: float | Records = 0.0
    """For each day until an order is done: one price for all, or by order."""
    close_call: float = 0.0
    """For an order that ends at its due time, which any mishap makes late. It fades out over `close_seconds`."""
    close_seconds: float = 1.0
    drawing_hour: float = 0.0
    """For drawing time beyond the least, which the orders that are still to come will need."""
    lot: float = 0.0
    """For each lot, which the floor has to handle."""
    new_link: float = 0.0
    """For each operation that follows another one than in `in_force`."""
    changes: Allowance = Allowance()
    targets: ByMeasure = NO_LIMITS
    """Figures that are no limits, but past which a measure costs `past_target` times its weight on top."""
    past_target: float = 0.0
    in_force: Plan | None = None
    """The plan in force, carried on."""

    def times(self, factor: float) -> Self:
        """With every price that many times as high."""
        prices = ("haste_per_day", "close_call", "drawing_hour", "lot", "new_link")
        return self._replace(**{name: factor * getattr(self, name) for name in prices})
