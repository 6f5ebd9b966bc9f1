"""A planner's edits: small values that mean the same in a workbook, a scenario, a draft and the warehouse."""

import json
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, SerializeAsAny, model_validator

from .inputs.limits import HORIZON_HOURS, MAX_SPOOLS
from .settings.section import Section
from .settings.shifts import Overtime


def wall_clock(value: object) -> datetime:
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


def due_as_written(due: datetime) -> str:
    """What reads back as that due time: midnight is the end of the day before."""
    return (due.date() - timedelta(days=1) if due.time() == time() and due.date() < date.max else due).isoformat()


Id = Annotated[str, Field(coerce_numbers_to_str=True, min_length=1)]
Moment = Annotated[datetime, BeforeValidator(wall_clock)]
Due = Annotated[Moment, AfterValidator(_end_of_day), PlainSerializer(due_as_written, when_used="json")]
Priority = Annotated[float, Field(ge=0, le=1_000_000)]
Count = Annotated[int, Field(ge=1, le=MAX_SPOOLS)]


class OrderEdit(Section):
    verb: Any
    order_id: Id


class CellEdit(OrderEdit):
    """Sets a cell of `orders`, until the order is done or the ERP changes that cell."""

    column: ClassVar[str]
    value: Any
    snapshot_value: str | None = None
    """What it replaces, as text. wireplan fills it in."""


class SetDue(CellEdit):
    verb: Literal["due"] = "due"
    column = "due"
    value: Due | None = None


class SetRelease(CellEdit):
    verb: Literal["release"] = "release"
    column = "release"
    value: Moment


class SetPriority(CellEdit):
    verb: Literal["priority"] = "priority"
    column = "priority"
    value: Priority


class MustBeOnTime(CellEdit):
    verb: Literal["must_be_on_time"] = "must_be_on_time"
    column = "must_be_on_time"
    value: bool = True


class Split(CellEdit):
    """Into that many lots, until the order begins."""

    verb: Literal["split"] = "split"
    column = "fixed_lots"
    value: Count


class Hold(OrderEdit):
    verb: Literal["hold"] = "hold"


class Cancel(OrderEdit):
    verb: Literal["cancel"] = "cancel"


class Placing(OrderEdit):
    """Puts one of an order's operations on a machine, whose stage says which."""

    machine_id: Id
    lot: Count | None = None
    """As the plan numbers it. By default the order's next one on that machine, or else its next one."""


class RunNext(Placing):
    """A pin, until the operation begins."""

    verb: Literal["run_next"] = "run_next"


class FixStart(Placing):
    """Until the operation begins."""

    verb: Literal["fix_start"] = "fix_start"
    machine_id: Id | None = None  # pyright: ignore[reportIncompatibleVariableOverride]
    """By default that of the order's next operation."""
    start: Moment


class Keeping(Placing):
    """Closes the stage's other machines to the order."""

    among: tuple[Id, ...] = ()
    """Those that stay open: all that the order then has. wireplan fills it in."""


class Keep(Keeping):
    """Until the stage is done."""

    verb: Literal["keep"] = "keep"


class Move(Keeping):
    """To a place in the machine's list, which a later search may change. Until the operation begins."""

    verb: Literal["move"] = "move"
    after: Id | None = None
    """The order that it follows there."""
    after_lot: Count | None = None
    """By default that order's last lot there."""
    start: Moment | None = None
    """Instead of `after`: behind what starts there before this. By default its own start."""

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        if self.after and self.start:
            raise ValueError("give `after` or `start`, not both")
        return self


class Span(Section):
    """A stretch of time on a machine, at a location or in the whole plant."""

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


class Stop(Span):
    verb: Literal["stop"] = "stop"


class LiftStop(Span):
    verb: Literal["lift_stop"] = "lift_stop"
    stop_ends: tuple[datetime, ...] = ()
    """Of the stops that it lifts, so that a breakdown in a later snapshot holds. wireplan fills it in."""


class AddOvertime(Overtime):
    verb: Literal["overtime"] = "overtime"

    @property
    def setting(self) -> Overtime:
        return Overtime(**self.model_dump(exclude={"verb"}))


class MachineChange(Section):
    verb: Literal["machine"] = "machine"
    machine_id: Id
    mode: Literal["normal", "fast"] | None = None
    """Chooses among `machine_rates`, so it changes only the routings that come from them."""
    speed_factor: float | None = Field(default=None, ge=0.01, le=100)
    """Divides all of its run times."""


class NewMachine(Section):
    """A copy of another: its routings, rates, spool types, rollers and changeover rules. It is set up for nothing."""

    verb: Literal["new_machine"] = "new_machine"
    machine_id: Id
    like: Id
    location: Id | None = None
    available_from: Moment | None = None
    """By default, when the plan starts."""


class Routing(Section):
    machine_id: Id
    hours: float = Field(gt=0, le=HORIZON_HOURS)
    components: int = Field(default=1, ge=1, le=1000)


class NewOrder(OrderEdit):
    """Its routings are those given, or else those of the order that it is `like`, or else from `machine_rates`."""

    verb: Literal["new_order"] = "new_order"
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
    spool_count: Count | None = None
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


class Operation(NamedTuple):
    """A row of plan.csv."""

    order_id: str
    stage: int
    lot: int
    machine_id: str
    start: datetime
    end: datetime
    spool_type: str | None


class Planned(Section):
    """The whole plan as a search, or the edits before this one, left it. It holds only on its own base."""

    verb: Literal["plan"] = "plan"
    operations: tuple[Operation, ...]


class TakeBack(Section):
    """Ends the edits of one verb that have all the values given here. It also lifts a snapshot's pin for one run."""

    verb: Literal["take_back"] = "take_back"
    of: str
    order_id: Id | None = None
    machine_id: Id | None = None
    edit: str | None = None
    """To name one edit exactly: its JSON, as `results.edits` has it."""


AnyEdit = (
    SetDue | SetRelease | SetPriority | MustBeOnTime | Split | Hold | Cancel | NewOrder
    | RunNext | FixStart | Keep | Move | Stop | LiftStop | AddOvertime | MachineChange | NewMachine
    | Planned | TakeBack
)  # fmt: skip
VERBS = {kind.model_fields["verb"].default: kind for kind in get_args(AnyEdit)}


def as_edit(given: Any) -> AnyEdit:
    """From a mapping with a `verb`, such as parsed JSON. Raises ValueError."""
    if isinstance(given, AnyEdit):
        return given
    if not (isinstance(given, dict) and isinstance(given.get("verb"), str) and given["verb"] in VERBS):
        raise ValueError(f"give each edit a `verb`, one of {', '.join(VERBS)}")
    return VERBS[given["verb"]].model_validate(given)


Edit = Annotated[SerializeAsAny[AnyEdit], BeforeValidator(as_edit)]


def to_json(edit: Edit) -> str:
    return json.dumps({"verb": edit.verb, **edit.model_dump(mode="json", exclude_defaults=True)}, ensure_ascii=False)


def from_json(texts: Iterable[str]) -> list[Edit]:
    return [as_edit(json.loads(text)) for text in texts]


def cell_edit(column: str, order_id: str, value: object, snapshot_value: str | None = None) -> Edit:
    """The edit that gives that cell of `clean.orders` exactly that value."""
    kind = next(kind for kind in (SetDue, SetRelease, SetPriority, MustBeOnTime, Split) if kind.column == column)
    written = due_as_written(value) if kind is SetDue and isinstance(value, datetime) else value
    return kind.model_validate({"order_id": order_id, "value": written, "snapshot_value": snapshot_value})


def as_asked(edit: Edit) -> Edit:
    """Without the stops that a lift has found."""
    return edit.model_copy(update={"stop_ends": ()}) if isinstance(edit, LiftStop) else edit


def taking_back(edit: Edit) -> TakeBack:
    if isinstance(edit, OrderEdit):
        return TakeBack(of=edit.verb, order_id=edit.order_id, machine_id=getattr(edit, "machine_id", None))
    return TakeBack(of=edit.verb, edit=to_json(as_asked(edit)))
