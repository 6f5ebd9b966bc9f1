"""What a caller asks of the search beside the cost and the limits."""

from typing import NamedTuple, Self

import numpy as np

from ..core.plan import Plan
from ..core.problem import Records


class Preferences(NamedTuple):
    """None of it is a measure, and none of it is reported as cost. Each is one figure for all, or an array."""

    safety_seconds: int = 0
    """Lateness is priced from this long before each due time."""
    risk: float | Records = 0.0
    """By order, for ending at `risk_until` or later. It falls with the cube, to nothing at `risk_since`."""
    risk_since: int | Records = 0
    risk_until: int | Records = 1
    buffer_seconds: float | Records = 0.0
    """By order, how much sooner than its lots need it is drawn, if it ends at `risk_until`."""
    haste_per_day: float | Records = 0.0
    """By order, for each day until it is done."""
    choice: float | Records = 0.0
    """By combination."""
    change_share: float | Records = 1.0
    """By order, the share of the weight of `changed_orders` that it costs to change it."""
    new_link: float | Records = 0.0
    """By order, for each of its operations that follows another one than in `in_force`."""
    in_force: Plan | None = None
    """The plan in force, carried on."""

    def closeness(self, ends: Records) -> Records:
        """By order, from 0 at `risk_since` to 1 at `risk_until`."""
        return np.clip((ends - self.risk_since) / (self.risk_until - self.risk_since), 0, 1)

    def times(self, factor: float) -> Self:
        """With every price that many times as high."""
        prices = ("risk", "haste_per_day", "choice", "new_link")
        return self._replace(**{name: factor * getattr(self, name) for name in prices})
