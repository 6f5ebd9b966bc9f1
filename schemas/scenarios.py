"""The file of what-if scenarios. Its keys are those of the snapshot's tables and of the settings."""

from collections import Counter
from datetime import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from .edits import (
    AddOvertime,
    Cancel,
    Count,
    Due,
    Edit,
    FixStart,
    Hold,
    Id,
    LiftStop,
    MachineChange,
    Moment,
    NewMachine,
    NewOrder,
    Priority,
    Stop,
    TakeBack,
    cell_edit,
    wall_clock,
)
from .settings.model import Settings
from .settings.ranges import DayCount, Hours, Lots
from .settings.section import Section
from .settings.shifts import Crew, Shift
from .settings.weights import Limits, Weights

MomentOrFalse = Annotated[datetime | Literal[False], BeforeValidator(lambda it: it is not False and wall_clock(it))]
CELLS = ("due", "release", "priority", "must_be_on_time", "fixed_lots")


class OrderChange(Section):
    order_id: Id
    due: Due | None = None
    release: Moment | None = None
    priority: Priority | None = None
    must_be_on_time: bool | None = None
    fixed_lots: Count | None = None
    fixed_start: MomentOrFalse | None = None
    """The start of its next operation, or of its next one on `machine_id`. False frees its fixed starts."""
    machine_id: Id | None = None
    held: bool | None = None
    """False lifts the planner's hold."""
    cancelled: bool = False

    @property
    def edits(self) -> list[Edit]:
        order_id = self.order_id
        if self.cancelled:
            return [Cancel(order_id=order_id)]
        edits = [cell_edit(name, order_id, value) for name in CELLS if (value := getattr(self, name)) is not None]
        if self.held is not None:
            edits.append(Hold(order_id=order_id) if self.held else TakeBack(of="hold", order_id=order_id))
        if self.fixed_start:
            edits.append(FixStart(order_id=order_id, machine_id=self.machine_id, start=self.fixed_start))
        elif self.fixed_start is False:
            edits.append(TakeBack(of="fix_start", order_id=order_id))
        return edits

    @model_validator(mode="after")
    def _names_a_machine_for_a_start(self) -> Self:
        if self.machine_id and not self.fixed_start:
            raise ValueError("`machine_id` says where a `fixed_start` is, so give that time too")
        return self


class Scenario(Section):
    """What it leaves out stays as in the base run."""

    name: str = Field(min_length=1, max_length=80)
    downtime: tuple[Stop, ...] = ()
    lift_downtime: tuple[LiftStop, ...] = ()
    machines: tuple[MachineChange, ...] = ()
    new_machines: tuple[NewMachine, ...] = ()
    orders: tuple[OrderChange, ...] = ()
    new_orders: tuple[NewOrder, ...] = ()
    edits: tuple[Edit, ...] = ()
    """Any edits, each with its `verb`. They are made after the others."""

    overtime: tuple[AddOvertime, ...] = ()
    """On top of the base run's."""
    crews: tuple[Crew, ...] = ()
    """More setters, on top of the base run's."""
    goal: Literal["cost", "balanced"] | None = None
    weights: Weights | None = None
    limits: Limits | None = None
    shifts: tuple[Shift, ...] | None = None
    overlap: bool | None = None
    whole_spools: bool | None = None
    spool_fallback: bool | None = None
    exact_strands: bool | None = None
    max_lots: Lots | None = None
    max_early_days: DayCount | None = None
    just_in_time: bool | None = None
    buffer_hours: Hours | None = None
    freeze_hours: Hours | None = None
    transport_hours: Hours | None = None
    safety_hours: Hours | None = None

    def as_edits(self) -> list[Edit]:
        of_orders = (edit for change in self.orders for edit in change.edits)
        of_machines = (*self.lift_downtime, *self.downtime, *self.machines, *self.overtime)
        return [*self.new_machines, *self.new_orders, *of_orders, *of_machines, *self.edits]

    def changed_settings(self) -> dict[str, Any]:
        """Overtime is an edit."""
        return self.model_dump(include=set(Settings.model_fields) - {"overtime"}, exclude_unset=True, exclude_none=True)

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
        if unquoted := [edit.order_id for edit in self.edits if isinstance(edit, NewOrder) and not edit.due]:
            raise ValueError(f"new order `{unquoted[0]}`: give it a `due`, or put it in `new_orders` for a quote")
        return self


class ScenarioFile(Section):
    scenario: tuple[Scenario, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        name, count = Counter(scenario.name for scenario in self.scenario).most_common(1)[0]
        if count > 1:
            raise ValueError(f'{count} scenarios are named "{name}". Give each a name of its own')
        return self
