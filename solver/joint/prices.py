"""What the search pays for besides the weighted measures, and which of the rarer rules it has to heed."""

from typing import NamedTuple, Self

from ..compiling import kernel_part, with_switches
from ..core.problem import NEVER, Record

# A limit that is passed by a second is passed, so an overrun costs this many seconds on top.
LEAST_OVERRUN = 1800


@with_switches
class Prices(NamedTuple):
    """Rates are for a second. A maximum has no price that a move could see, so each order pays for passing a line."""

    beyond_lateness: bool = False
    """Whether times cost anything but late hours. If not, work that stays on time is retimed without being priced."""
    ruled_drawing: bool = False
    """Whether a drawing's changeover has a price or a length that its step in diameter does not tell."""
    ruled_bunching: bool = False
    """Whether it matters to a lot what runs before it."""
    may_idle: bool = False
    """Whether drawing may be put off."""
    has_gaps: bool = False
    """Whether drawing machines have idle time that new work could go into."""
    prices_changes: bool = False
    """Whether it costs anything to differ from the plan in force."""
    finish_line: int = NEVER
    finish_rate: float = 0.0
    worst_late_line: int = NEVER
    worst_late_rate: float = 0.0
    deadline_rate: float = 0.0
    """For an order that ends past the limit on the finish or on the worst lateness."""
    broken_promise: float = 0.0
    """For a fixed start that is missed, or an order that must be on time and is not; and again for each day of it."""

    def times(self, factor: float) -> Self:
        """With the steering's own prices that many times as high."""
        rates = ("finish_rate", "worst_late_rate", "deadline_rate", "broken_promise")
        return self._replace(**{name: factor * getattr(self, name) for name in rates})


@kernel_part
def end_cost(prices: Prices, job: Record, end: int) -> float:
    """What an order pays for ending then."""
    if not prices.beyond_lateness:
        return job.rate * max(0, end - job.due)
    cost = job.haste_rate * end
    if end > job.calm_until:
        late = end - job.promised
        cost += job.rate * max(0, end - job.due) + (job.late_step + job.promise_rate * late) * (late > 0)
        cost += job.risk * max(0.0, min(1.0, (end - job.risk_since) * job.risk_pace)) ** 3
        cost += prices.worst_late_rate * max(0, late - prices.worst_late_line)
        cost += prices.finish_rate * max(0, end - prices.finish_line)
        cost += prices.deadline_rate * (end - job.deadline + LEAST_OVERRUN) * (end > job.deadline)
    return cost


@kernel_part
def is_pressed(job: Record) -> bool:
    """Whether an order is late, or has less than half of the margin that it needs."""
    return job.done > job.due or (job.risk > 0 and (job.done - job.risk_since) * job.risk_pace > 0.5)


@kernel_part
def added_end_cost(prices: Prices, job: Record, end: int) -> float:
    """What an order pays on top if one of its lots ends then."""
    if not prices.beyond_lateness:
        return job.rate * max(0, end - job.done)
    return end_cost(prices, job, end) - end_cost(prices, job, job.done) if end > job.done else 0.0
