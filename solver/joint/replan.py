"""How a search that mends the plan in force differs from one that plans afresh."""

from typing import NamedTuple

from ..core.plan import Plan
from .judge import Judged

# A large new order gets to the front only by delaying many others, which no single move makes good. So its lateness
# first counts this many times over, and then less and less while the others find their places around it.
NEWCOMERS_PUSH = 20.0
# With nothing new, a plan in force gives way only for a gain of this share of its cost.
WORTH_A_REPLAN = 0.02


class Replan(NamedTuple):
    """The search stays cool, since it would never find its way back to the plan in force."""

    carried_on: Plan
    is_nothing_new: bool = False
    """Whether the plan in force could go on to the second."""

    def prefers(self, kept: Judged, found: Judged) -> bool:
        """Whether the plan in force stays, since too little would be gained."""
        is_small_gain = kept.rank.cost - found.rank.cost <= WORTH_A_REPLAN * kept.cost
        return self.is_nothing_new and kept.rank.shortfall <= found.rank.shortfall and is_small_gain
