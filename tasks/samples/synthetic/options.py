"""What kind of plant to invent."""

from datetime import datetime

from pydantic import Field, PositiveFloat

from ....schemas.settings.section import Section


class PlantOptions(Section):
    seed: int = 0
    """The same seed gives the same files. Only `balanced` and `lot_rules` change which orders there are."""
    scale: float = Field(default=1, gt=0, le=50)
    """Orders and machines, as a multiple of the thesis's 809 orders, 21 drawing machines and 153 bunchers."""
    due_factor: PositiveFloat = 1
    """What the time to each due date is multiplied by: 0.5 is a much tighter week."""
    as_of: datetime = datetime(2026, 11, 2, 6)
    changeovers: bool = False
    changeover_rules: bool = False
    """A `changeovers` table: between tinned and plain wire, between families, and between orders."""
    downtime: bool = False
    """A calendar: one location rests on Sundays, and every machine has a maintenance stop."""
    shifts: bool = False
    """The calendar's Sundays are shifts in the settings, and not rows of `downtime`."""
    balanced: bool = False
    """The settings ask for the balanced goal with `whole_spools`, and every order can be made so."""
    lot_rules: bool = False
    """The settings have `exact_strands`, `max_lots` and `max_early_days`, and every order can be made so."""
    crews: bool = False
    """The settings give each location a changeover crew for each stage."""
    releases: bool = False
    priorities: bool = False
    rates: bool = False
    """Write `machine_rates` instead of routings. An order may then use every machine that suits it, at any scale."""


DEMO = PlantOptions(
    changeovers=True, changeover_rules=True, downtime=True, shifts=True, balanced=True, lot_rules=True, crews=True
)
