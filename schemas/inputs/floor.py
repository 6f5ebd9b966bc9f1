"""The state of the floor: the plan in force, and the work that has begun."""

from datetime import datetime

import pandera.polars as pa

from ..keys import keyed_by
from .column import END, MACHINE_ID, ORDER_ID, START, Column, line_field


class CurrentPlan(pa.DataFrameModel):
    """One row for each operation of the plan in force."""

    Config = keyed_by("order_id", "stage", "lot")

    order_id: str = ORDER_ID.field()
    stage: int = Column("integer", "1 for drawing, 2 for bunching. By default the machine's.").field(isin=(1, 2))
    lot: int = Column("integer", "The lot, counted from 1. By default in order of start.").field(ge=1)
    machine_id: str = MACHINE_ID.field()
    start: datetime = Column(
        "time", "When the operation starts, or just the day.", required=True, aliases=("FSAVD",), stems=START
    ).field()
    end: datetime = Column(
        "time", "When it ends. Blank if the plan does not say.", aliases=("FSEDD",), stems=END
    ).field()
    spool_type: str = Column("id", "The type of spool that the order travels on.").field()
    pinned: bool = Column("flag", "Keep it on its machine, ahead of all unpinned work.", default=False).field()
    fixed_start: bool = Column(
        "flag", "Keep its machine and its start; other work goes around it.", default=False
    ).field()
    line: int = line_field()


class Progress(pa.DataFrameModel):
    """One row for each confirmation of work. An operation may have many, and their kilograms add up."""

    order_id: str = ORDER_ID.field()
    machine_id: str = MACHINE_ID.field()
    start: datetime = Column("time", "When the work began.", required=True, aliases=("ISDD",), stems=START).field()
    end: datetime = Column("time", "When it ended. Blank while it is running.", aliases=("IEDD",), stems=END).field()
    done_kg: float = Column(
        "number",
        "The good weight that it made. A negative one takes back. By default, by its time.",
        unit="kg",
        stems=("done", "done weight"),
    ).field()
    final: bool = Column(
        "flag",
        "Yes finishes the drawing or the lot, whatever its weight. No says that more is to come.",
        aliases=("AUERU", "is final", "final confirmation"),
    ).field()
    lots: int = Column("integer", "How many lots the order is in, finished ones included.", zero_is_blank=True).field(
        ge=1
    )
    spool_type: str = Column("id", "The type of spool that the order travels on.").field()
    line: int = line_field()


class ClosedOrders(pa.DataFrameModel):
    """One row for each order that is left out for its status."""

    order_id: str = pa.Field(description="The order, as `orders` spells it.")
    status: str = pa.Field(isin=("closed", "void"), description="closed, or void if it is cancelled or deleted.")


class ClosedProgress(pa.DataFrameModel):
    """One row for each finished operation in `progress` whose order is closed or no longer listed."""

    order_id: str = pa.Field(description="The order, as `progress` spells it.")
    machine_id: str = pa.Field(description="The machine.")
    start: datetime = pa.Field(description="When it began.")
    end: datetime = pa.Field(description="When it was finished.")
    lots: int = pa.Field(nullable=True, description="How many lots the order was in.")
    line: int = line_field()
    done_kg: float = pa.Field(nullable=True, description="What its rows add up to. Blank if they give no weight.")
    interrupted: bool = pa.Field(description="Whether its rows leave a gap, or are on several machines.")
