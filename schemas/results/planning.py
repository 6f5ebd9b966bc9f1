"""The tables that deriving and solving make outside SQL."""

from collections.abc import Callable
from datetime import datetime

import pandera.polars as pa

from ..keys import keyed_by
from ..measures import MEASURES, WITH_OWN_COLUMNS

Model = type[pa.DataFrameModel]


def _with_measure_columns(name: str, description: str) -> Callable[[Model], Model]:
    """Adds a column for each measure that has its own. The two patterns take the measure's name and its meaning."""
    fields = {name.format(m.name): pa.Field(description=description.format(m.meaning)) for m in WITH_OWN_COLUMNS}
    body = fields | {"__annotations__": dict.fromkeys(fields, float), "__module__": __name__}
    return lambda model: type(model.__name__, (model,), body | {"__doc__": model.__doc__})


@_with_measure_columns("{}_weight", "{} The price of one.")
class RuleSettings(pa.DataFrameModel):
    """One row: the settings that the SQL reads. `results.runs` has them all."""

    overlap: bool = pa.Field(description="Whether lots may start before drawing ends.")
    whole_spools: bool = pa.Field(description="Whether the lot count must divide the customer's spools.")
    just_in_time: bool = pa.Field(description="Whether drawing is delayed after the search.")
    buffer_hours: float = pa.Field(description="What just-in-time drawing leaves before bunching.")
    freeze_hours: float = pa.Field(description="How far after `as_of` the plan in force is pinned.")
    calendar_days: int = pa.Field(description="How far after `as_of` shifts are expanded.")
    transport_hours: float = pa.Field(description="How long a lot takes to reach another location.")
    safety_hours: float = pa.Field(description="The margin that the search kept before each due time.")
    on_schedule: bool = pa.Field(description="Whether the plan in force stood in for a `progress` table.")
    spool_fallback: bool = pa.Field(nullable=True, description="Whether an order that no spool type fits is made.")
    exact_strands: bool = pa.Field(description="Whether spools must hold the heaviest and the lightest strand.")
    max_lots: int = pa.Field(nullable=True, description="The most lots of an order whose weight needs no more.")
    max_early_days: float = pa.Field(nullable=True, description="How many days early an order may be finished.")


class Measures(pa.DataFrameModel):
    """One row for each measure of a plan, with its weight in this run."""

    term: str = pa.Field(unique=True, description=" ".join(f"{m.name}: {m.meaning}" for m in MEASURES.values()))
    position: int = pa.Field(description="Its place in lists of the measures, from 1.")
    weight: float = pa.Field(ge=0, description="The price of one unit.")


class Shifts(pa.DataFrameModel):
    """One row for each shift of the settings on each of its days."""

    machine_id: str = pa.Field(nullable=True, description="The machine that works it, if it is for one machine.")
    location: str = pa.Field(nullable=True, description="The location that works it, if it is for one location.")
    start_seconds: int = pa.Field(description="When it begins, after Monday 00:00.")
    end_seconds: int = pa.Field(description="When it ends, after Monday 00:00.")


class SetAsideOrders(pa.DataFrameModel):
    """One row for each order that was read but not planned, because it is faulty, is on hold or cannot be made."""

    order_id: str = pa.Field(nullable=True, description="The order. Blank if its row has no id.")
    line: int = pa.Field(nullable=True, description="Its line in the orders' file.")
    reason: str = pa.Field(description="Why it was set aside.")
    customer: str = pa.Field(nullable=True, description="Who it is for.")
    material: str = pa.Field(nullable=True, description="The ERP's material number.")
    order_kg: float = pa.Field(nullable=True, description="Its weight, if that could be read.")
    due: datetime = pa.Field(nullable=True, description="When it is due, if that could be read.")


class Edits(pa.DataFrameModel):
    """One row for each of the planner's edits in force. `clean.orders` and `clean.current_plan` have them made."""

    order_id: str = pa.Field(description="The order.")
    column_name: str = pa.Field(
        isin=("due", "priority", "must_be_on_time", "fixed_start"), description="What the planner has set."
    )
    machine_id: str = pa.Field(nullable=True, description="For a fixed start, its machine.")
    value: str = pa.Field(nullable=True, description="The planner's value, as text. Blank for no due date.")
    snapshot_value: str = pa.Field(nullable=True, description="The snapshot's value that it replaces.")


class BegunOperations(pa.DataFrameModel):
    """One row for each operation that has begun: what its confirmations add up to, and what is left of it."""

    Config = keyed_by("order_id", "stage", "lot")

    order_id: str = pa.Field(description="The order.")
    stage: int = pa.Field(isin=(1, 2), description="1 for drawing, 2 for bunching.")
    lot: int = pa.Field(ge=1, description="The lot, counted from 1 with the finished ones first. A drawing has 1.")
    machine_id: str = pa.Field(description="The machine that finished it, or is to.")
    began_on: str = pa.Field(description="The machine that it began on.")
    state: str = pa.Field(
        isin=("finished", "running", "paused", "resumed", "stranded"),
        description="finished; running; paused; resumed, if it was running and goes to another machine since "
        "its own stops for good; or stranded, if no other can take it, which sets the order aside.",
    )
    share_left: float = pa.Field(ge=0, le=1, description="How much of it is still to be done, from 0 to 1.")
    began: datetime = pa.Field(description="When it began on the floor.")
    start: datetime = pa.Field(
        nullable=True,
        description="When what is left of it starts; if finished, when it began. "
        "Blank, like `end`, for a paused drawing that the search places: `results.operations` has its times.",
    )
    end: datetime = pa.Field(nullable=True, description="When it ended, or is planned to.")
    lots: int = pa.Field(nullable=True, description="How many lots its order is in, finished ones included.")
    spool_type: str = pa.Field(nullable=True, description="The spool type between the stages.")
    components: int = pa.Field(nullable=True, description="How many strands its order is drawn in.")
    hours: float = pa.Field(nullable=True, description="The routed time of the whole order on its machine.")
    line: int = pa.Field(nullable=True, description="Its last line in the progress table. Blank if it was assumed.")
    done_kg: float = pa.Field(
        nullable=True, description="What its rows add up to, by their time where they give no weight. May be blank."
    )
    paused_since: datetime = pa.Field(nullable=True, description="When work on it stopped, if it is paused.")
    interrupted: bool = pa.Field(
        description="Whether it has stood still while its machine was up, or has run on several machines. "
        "The time from `began` to `end` is then no measure of a machine's pace."
    )
    changeover_end: datetime = pa.Field(nullable=True, description="When its changeover ends, if that takes a setter.")
    setter_wait_hours: float = pa.Field(nullable=True, description="How long that changeover waits for one.")


class Plans(pa.DataFrameModel):
    """One row for each operation of each plan that the run made on its way."""

    Config = keyed_by("plan", "order_id", "stage", "lot")

    plan: str = pa.Field(
        isin=("constructive", "sequential", "to_beat", "carried_on", "searched", "final"),
        description="constructive: drawing before annealing; sequential: the published method; "
        "to_beat: see results.goal; carried_on: in a replan, the plan in force with the new orders behind it; "
        "searched: before just-in-time delays; final: the published plan.",
    )
    order_id: str = pa.Field(description="The order.")
    stage: int = pa.Field(isin=(1, 2), description="1 for drawing, 2 for bunching.")
    lot: int = pa.Field(ge=1, description="The lot, counted by start after those that have finished. A drawing has 1.")
    machine_id: str = pa.Field(description="The machine.")
    start: datetime = pa.Field(description="When the operation starts, changeover first.")
    end: datetime = pa.Field(description="When it ends.")
    spool_type: str = pa.Field(nullable=True, description="The spool type between the stages.")


class AnnealingTrace(pa.DataFrameModel):
    """One row at even intervals of the published annealing, with its current solution's objective (eq. 5.8)."""

    iteration: int = pa.Field(unique=True, description="Iterations done.")
    temperature: float = pa.Field(description="The temperature then.")
    objective: float = pa.Field(description="The sum of the terms that follow.")
    setup_cost: float = pa.Field(description="W3 times the setup.")
    d_min_slack_cost: float = pa.Field(description="Minus W4 times the slack to Dmin.")
    d_max_slack_cost: float = pa.Field(description="Minus W5 times the slack to Dmax.")
    location_cost: float = pa.Field(description="W6 times the imbalance of the locations' bunching loads.")
    flexibility_cost: float = pa.Field(description="Minus W7 times the stage 2 flexibility.")
    reassignment_cost: float = pa.Field(description="The reassignment weight times the reassigned orders.")


@_with_measure_columns("{}", "{}")
class SearchTrace(pa.DataFrameModel):
    """One row at intervals of the final search, with the best plan so far."""

    seconds: float = pa.Field(description="Time since the search began.")
    iterations: int = pa.Field(description="Moves tried so far, over all workers.")
    cost: float = pa.Field(description="The plan's cost.")


MODELS = {
    "clean.settings": RuleSettings,
    "clean.measures": Measures,
    "clean.shifts": Shifts,
    "clean.edits": Edits,
    "derived.progress": BegunOperations,
    "results.set_aside_orders": SetAsideOrders,
    "results.plans": Plans,
    "results.annealing_trace": AnnealingTrace,
    "results.search_trace": SearchTrace,
}
