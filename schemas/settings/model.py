"""Every setting, with its default. The keys are those of the TOML file."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator

from ..measures import CHANGED_ORDER_IN_A_REPLAN, MEASURES
from .delivery import Delivery
from .forecast import ForecastSettings
from .inputs import InputSettings, TimeZone
from .notify import Notify
from .period import PeriodSettings
from .ranges import DayCount, Hours, Iterations, Lots, Seconds
from .schedule import Schedule
from .section import Section
from .sequential import SequentialSettings
from .shifts import Crew, Overtime, Shift
from .tune import TuneSettings
from .weights import Limits, Weights

PLANT_RULE = object()
"""Marks a setting that says how the plant works. `rules.py` says who inherits those."""


class Settings(Section):
    db: Path = Path("wireplan.duckdb")
    """The warehouse."""
    out: Path = Path("out")
    """The folder for plan.csv, plan.xlsx and report.html."""
    label: str | None = None
    """A name for the run, by which other commands find it."""
    from_run: str | None = None
    """An earlier run whose plan is the plan in force: its id, its label or "latest"."""

    goal: Literal["cost", "balanced"] = "cost"
    """cost: the least weighted cost. balanced: the least cost at which no measure is worse than the plan to beat."""
    solver: Literal["joint", "sequential", "due_date", "exact", "period"] = "joint"
    """The method that makes the plan."""
    seconds: Seconds = 30
    """How long the search runs."""
    iterations: Iterations | None = None
    """Moves for each worker. It replaces `seconds`, and with `seed` and `workers` it reproduces a plan exactly."""
    seed: int = Field(default=0, ge=0, lt=2**31)
    """The seed of all random choices."""
    workers: int | None = Field(default=None, ge=1, le=1024)
    """Threads that search. By default, one for each core."""
    searches: int = Field(default=1, ge=1, le=1000)
    """Independent searches, each with a seed of its own. The best plan is kept."""
    dask_address: str | None = None
    """A Dask scheduler, such as "tcp://scheduler:8786", for searches, scenarios and sweeps."""
    untracked: bool = False
    """Run the steps without Prefect."""

    as_of: datetime | None = None
    """When the plan starts. It stands in for the `snapshot` table, and wins over it."""
    timezone: Annotated[TimeZone | None, PLANT_RULE] = None
    """The plant's time zone, such as "Europe/Istanbul". Times that carry a zone are converted to it."""
    strict: bool = False
    """Stop at any data finding, even a warning."""
    max_set_aside_share: float = Field(default=0.05, ge=0, le=1)
    """Stop if more than this share of the orders is set aside."""

    overlap: Annotated[bool, PLANT_RULE] = False
    """The k-th of v lots may start when k/v of the drawing run is done."""
    whole_spools: Annotated[bool, PLANT_RULE] = False
    """The lot count must divide `spool_count`, so that no customer spool spans two lots."""
    spool_fallback: Annotated[bool, PLANT_RULE] = False
    """Make an order that no spool type fits on part-filled spools, or failing that on several sets for each lot."""
    exact_strands: Annotated[bool, PLANT_RULE] = False
    """A spool type must hold the heaviest and the lightest strand, and not only their mean."""
    max_lots: Annotated[Lots | None, PLANT_RULE] = None
    """The most lots of an order, unless its weight needs more."""
    max_early_days: Annotated[DayCount | None, PLANT_RULE] = None
    """Start no order so soon that, with the plant to itself, it would end more than this many days before it is due."""
    just_in_time: bool = False
    """After the search, delay drawing as far as bunching allows."""
    buffer_hours: Hours = 0
    """What `just_in_time` leaves between drawing and bunching."""
    freeze_hours: Hours = 0
    """Pin whatever the plan in force starts within this many hours of `as_of`."""
    on_schedule: bool = False
    """With no `progress` table, take the plan in force as having run on schedule up to `as_of`."""
    transport_hours: Annotated[Hours, PLANT_RULE] = 0
    """How long a lot takes, by the clock, to reach another location."""
    safety_hours: Hours = 0
    """A margin that the search keeps before each due time. Lateness is still measured from the due time."""
    calendar_days: Annotated[int, PLANT_RULE] = Field(default=366, ge=1, le=3660)
    """How far after `as_of` shifts are expanded to downtime. A plan with shifts must end within it."""

    inputs: InputSettings = InputSettings()
    weights: Weights = Field(default=Weights(), validate_default=True)
    limits: Limits = Limits()
    forecast: ForecastSettings = ForecastSettings()
    shifts: Annotated[tuple[Shift, ...], PLANT_RULE] = ()
    overtime: Annotated[tuple[Overtime, ...], PLANT_RULE] = ()
    crews: Annotated[tuple[Crew, ...], PLANT_RULE] = ()
    sequential: SequentialSettings = SequentialSettings()
    period: PeriodSettings = PeriodSettings()
    tune: TuneSettings = TuneSettings()
    schedule: Schedule = Schedule()
    notify: Notify = Notify()
    delivery: Delivery = Delivery()

    @field_validator("weights")
    @classmethod
    def _with_the_goals_weights(cls, weights: Any, info: ValidationInfo) -> Weights:
        if info.data.get("goal") != "balanced":
            return weights
        own = {name: measure.balanced_weight for name, measure in MEASURES.items() if measure.balanced_weight}
        return Weights(**own | weights.model_dump(exclude_unset=True))

    def for_a_replan(self) -> Self:
        """The settings for replanning one of wireplan's own plans, in which `balanced` puts a price on changes."""
        if self.goal != "balanced" or "changed_orders" in self.weights.model_fields_set:
            return self
        weights = self.weights.model_copy(update={"changed_orders": CHANGED_ORDER_IN_A_REPLAN})
        return self.model_copy(update={"weights": weights})
