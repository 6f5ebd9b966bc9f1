"""How a search that mends the plan in force differs from one that plans afresh."""

from typing import NamedTuple

from ..core.plan import Plan
from .judge import Judged

# A large new order gets to the front only by delaying many others, which no single move makes good. So its lateness
# first counts this many times over, and then less and less while the others find their places around it.
NEWCOMERS_PUSH = 20.0
# With nothing new, a plan in force gives way only to one that costs less by this share.
WORTH_A_REPLAN = 0.02


class Replan(NamedTuple):
    """The search starts from the plan in force, however poor, as it would never find its way back. It stays cool."""

    carried_on: Plan
    is_nothing_new: bool = False
    """Whether that is the plan in force to the second."""

    def prefers(self, kept: Judged, found: Judged) -> bool:
        """Whether the plan in force stays. The preferences may tell how to change a plan, but are no reason to."""
        is_as_good = (*kept.rank.shortfall, (1 - WORTH_A_REPLAN) * kept.cost) <= (*found.rank.shortfall, found.cost)
        return self.is_nothing_new and is_as_good
