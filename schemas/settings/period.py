"""The `[period]` table: the parameters of `--solver period`."""

from pydantic import Field

from .ranges import Weight
from .section import Section


class PeriodSettings(Section):
    hours: float = Field(default=24, ge=0.25, le=8784)
    """The length of a period. The first starts at `as_of`."""
    mw1: Weight | None = None
    """For each period that an order is late, times its priority. By default `weights.late_hours` times `hours`."""
    mw2: Weight | None = None
    """For each millimetre between the diameters of one machine in one period. By default `weights.setup_mm`."""
    mw3: Weight | None = None
    """For each lot that is carried to another location. By default `weights.moves`."""
