"""The `[forecast]` table: how noisy the floor is, until its confirmations tell."""

from pydantic import Field

from .ranges import Hours
from .section import Section


class ForecastSettings(Section):
    run_time_spread: float = Field(default=0.12, ge=0, le=1)
    """By how much a run time varies from one operation to the next: its standard deviation, as a share."""
    days_between_breakdowns: float = Field(default=30, ge=0.1, le=1e6)
    """For each machine, on average. Planned stops do not count."""
    repair_hours: Hours = 20
    """How long a breakdown lasts, on average."""
    learn: bool = True
    """Whether the floor's confirmations correct these figures, and give each machine a pace of its own."""
    likely_chance: float = Field(default=0.9, gt=0, lt=1)
    """How often an order is to meet its `likely_end`. One with a lower `on_time_chance` is at risk."""
