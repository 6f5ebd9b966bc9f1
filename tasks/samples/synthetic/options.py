"""What kind of plant to invent."""

from datetime import datetime

from pydantic import Field, PositiveFloat

from ....schemas.settings.section import Section


class PlantOptions(Section):
    seed: int = 0
    """The same seed gives the same files. Switching a rule on leaves the orders and machines as they were."""
    scale: float = Field(default=1, gt=0, le=50)
    """Orders and machines, as a multiple of the thesis's 809 orders, 21 drawing machines and 153 bunchers."""
    due_factor: PositiveFloat = 1
    """What the time to each due date is multiplied by: 0.5 is a much tighter week."""
    as_of: datetime = datetime(2026, 11, 2, 6)
    changeovers: bool = False
    downtime: bool = False
    """A calendar: one location rests on Sundays, and every machine has a maintenance stop."""
    releases: bool = False
    priorities: bool = False
    rates: bool = False
    """Write `machine_rates` instead of routings. An order may then use every machine that suits it, at any scale."""


DEMO = PlantOptions(changeovers=True, downtime=True)
