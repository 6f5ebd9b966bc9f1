"""The file of what-if scenarios. Its keys are those of the snapshot's tables and of the settings."""

from collections import Counter
from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from .inputs.limits import HORIZON_HOURS, MAX_SPOOLS
from .settings.model import Settings
from .settings.ranges import DayCount, Hours, Lots
from .settings.section import Section
from .settings.shifts import Overtime, Shift
from .settings.weights import Limits, Weights


def _wall_clock(value: object) -> datetime:
    if isinstance(value, date | str):
        try:
            moment = datetime.fromisoformat(str(value))
            if moment.tzinfo is None:
                return moment.replace(microsecond=0)
        except ValueError:
            pass
    raise ValueError("write the plant's own time with no zone, as 2026-11-09 or 2026-11-09T06:00:00")


def _end_of_day(due: datetime) -> datetime:
    return due + timedelta(days=1) if due.time() == time() and due.date() < date.max else due


Id = Annotated[str, Field(coerce_numbers_to_str=True, min_length=1)]
Moment = Annotated[datetime, BeforeValidator(_wall_clock)]
MomentOrFalse = Annotated[datetime | Literal[False], BeforeValidator(lambda it: it is not False and _wall_clock(it))]
Due = Annotated[Moment, AfterValidator(_end_of_day)]
Priority = Annotated[float, Field(ge=0, le=1_000_000)]


class Stop(Section):
    """A stretch of downtime, to add or to lift."""

    machine_id: Id | None = None
    """A machine, or `all`."""
    location: Id | None = None
    start: Moment | None = None
    """By default, when the plan starts."""
    end: Moment | None = None
    """By default never."""

    @model_validator(mode="after")
    def _is_a_time_of_some_machines(self) -> Self:
        if not (self.machine_id or self.location):
            raise ValueError('name a `machine_id` or a `location`, or write machine_id = "all" for the whole plant')
        if self.start and self.end and self.end <= self.start:
            raise ValueError("give an `end` after the `start`; a date alone means 00:00")
        return self


class MachineChange(Section):
    machine_id: Id
    mode: Literal["normal", "fast"] | None = None
    """Chooses among `machine_rates`, so it changes only the routings that come from them."""
    speed_factor: float | None = Field(default=None, ge=0.01, le=100)
    """Divides all of its run times."""


class OrderChange(Section):
    order_id: Id
    due: Due | None = None
    release: Moment | None = None
    priority: Priority | None = None
    must_be_on_time: bool | None = None
    fixed_start: MomentOrFalse | None = None
    """The start of its next operation, or of its next one on `machine_id`. False frees its fixed starts."""
    machine_id: Id | None = None
    cancelled: bool = False

    @model_validator(mode="after")
    def _names_a_machine_for_a_start(self) -> Self:
        if self.machine_id and not self.fixed_start:
            raise ValueError("`machine_id` says where a `fixed_start` is, so give that time too")
        return self


class Routing(Section):
    machine_id: Id
    hours: float = Field(gt=0, le=HORIZON_HOURS)
    components: int = Field(default=1, ge=1, le=1000)


class NewOrder(Section):
    """Its routings are those given, or else those of the order that it is `like`, or else from `machine_rates`."""

    order_id: Id
    due: Due | None = None
    """Without it, the scenario asks when the order can be promised."""
    like: Id | None = None
    """An order of the same product, from which it takes what is left out. Run times are scaled by weight."""
    release: Moment | None = None
    priority: Priority = 1
    must_be_on_time: bool = False
    customer: str | None = None
    family: str | None = None
    material: str | None = None
    spool_count: int | None = Field(default=None, ge=1, le=MAX_SPOOLS)
    spool_kg: float | None = Field(default=None, gt=0, le=1_000_000)
    route: Literal["both", "draw"] | None = None
    diameter_mm: float | None = Field(default=None, gt=0, le=1000)
    wire_count: int | None = Field(default=None, ge=1, le=100_000)
    tinned: bool | None = None
    routings: tuple[Routing, ...] = ()

    @model_validator(mode="after")
    def _is_described_once(self) -> Self:
        given = self.model_fields_set
        if self.like and (product := given & {"diameter_mm", "wire_count", "tinned"}):
            raise ValueError(f"an order that is `like` another has its product, so leave out `{min(product)}`")
        if not self.like and (missing := {"diameter_mm", "spool_count", "spool_kg"} - given):
            raise ValueError(f"name an order that it is `like`, or give its {', '.join(sorted(missing))}")
        if self.must_be_on_time and not self.due:
            raise ValueError("an order that `must_be_on_time` needs a `due`")
        if len({routing.machine_id for routing in self.routings}) < len(self.routings):
            raise ValueError("give one routing for each machine")
        return self


class Scenario(Section):
    """What it leaves out stays as in the base run."""

    name: str = Field(min_length=1, max_length=80)
    downtime: tuple[Stop, ...] = ()
    lift_downtime: tuple[Stop, ...] = ()
    machines: tuple[MachineChange, ...] = ()
    orders: tuple[OrderChange, ...] = ()
    new_orders: tuple[NewOrder, ...] = ()

    overtime: tuple[Overtime, ...] = ()
    """On top of the base run's."""
    goal: Literal["cost", "balanced"] | None = None
    weights: Weights | None = None
    limits: Limits | None = None
    shifts: tuple[Shift, ...] | None = None
    overlap: bool | None = None
    whole_spools: bool | None = None
    exact_strands: bool | None = None
    max_lots: Lots | None = None
    max_early_days: DayCount | None = None
    just_in_time: bool | None = None
    buffer_hours: Hours | None = None
    freeze_hours: Hours | None = None
    transport_hours: Hours | None = None
    safety_hours: Hours | None = None

    def changed_settings(self) -> dict[str, Any]:
        return self.model_dump(include=set(Settings.model_fields), exclude_unset=True, exclude_none=True)

    @property
    def orders_to_promise(self) -> list[NewOrder]:
        return [order for order in self.new_orders if order.due is None]

    @property
    def only_asks_for_a_date(self) -> bool:
        return bool(self.orders_to_promise) and not self.without_promises().model_dump(
            exclude={"name"}, exclude_defaults=True
        )

    def without_promises(self) -> Self:
        return self.model_copy(update={"new_orders": tuple(order for order in self.new_orders if order.due)})

    @model_validator(mode="after")
    def _leaves_promises_open(self) -> Self:
        named = {change.order_id for change in self.orders} | {
            new.like for new in self.new_orders if new.like and new.due
        }
        if undated := named & {order.order_id for order in self.orders_to_promise}:
            raise ValueError(f"new order `{min(undated)}` is changed or copied, so give it a `due`")
        return self


class ScenarioFile(Section):
    scenario: tuple[Scenario, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        name, count = Counter(scenario.name for scenario in self.scenario).most_common(1)[0]
        if count > 1:
            raise ValueError(f'{count} scenarios are named "{name}". Give each a name of its own')
        return self
