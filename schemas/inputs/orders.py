"""The week's work: the orders and the machines that can run them."""

from datetime import datetime

import pandera.polars as pa
import polars as pl

from ..keys import keyed_by
from .column import DIAMETER, DURATION, MACHINE_ID, ORDER_ID, Column, holds, line_field
from .limits import HORIZON_HOURS, MAX_SPOOLS


class Snapshot(pa.DataFrameModel):
    """One row for the export."""

    as_of: datetime = Column("time", "When the data was exported. Nothing is planned before it.", required=True).field()
    line: int = line_field()


class Orders(pa.DataFrameModel):
    """One row for each order."""

    order_id: str = ORDER_ID.field(unique=True)
    route: str = Column(
        "choice",
        "The stages that it needs: both, draw (drawn only) or bunch (drawn already, and in stock).",
        default="both",
        choices=("both", "draw", "bunch"),
    ).field()
    wire_count: int = Column(
        "integer", "Wires in the finished strand. Routings from rates need it.", zero_is_blank=True
    ).field(ge=1, le=100_000)
    diameter_mm: float = Column("number", "The diameter of one wire.", required=True, unit="mm", stems=DIAMETER).field(
        gt=0, le=1000
    )
    tinned: bool = Column("flag", "Whether the wire is tinned.", default=False).field()
    spool_count: int = Column("integer", "Customer spools ordered.", required=True).field(ge=1, le=MAX_SPOOLS)
    spool_kg: float = Column(
        "number",
        "The weight of one customer spool.",
        required=True,
        unit="kg",
        stems=("spool", "spool weight", "spool size"),
    ).field(gt=0, le=1_000_000)
    due: datetime = Column(
        "time",
        "When the order should be finished. A date means the end of that day; 9999-12-31 means no due date.",
        required=True,
        aliases=("GLTRP", "due date"),
    ).field(nullable=True)
    release: datetime = Column("time", "No work on it starts before this.", aliases=("release date",)).field()
    priority: float = Column(
        "number", "What each late hour counts for: a higher number is more urgent.", default=1.0
    ).field(ge=0, le=1_000_000)
    customer: str = Column("text", "Who ordered it.", aliases=("KUNNR",)).field()
    material: str = Column("text", "The material number or name.", aliases=("MATNR",)).field()
    family: str = Column("text", "Its group of products, for the changeover rules.").field()
    must_be_on_time: bool = Column("flag", "Keep it on time at any cost, if there is a way.", default=False).field()
    wip_location: str = Column("id", "For route bunch: where the drawn wire is.").field()
    wip_components: int = Column(
        "integer", "For route bunch: how many strands it was drawn in.", zero_is_blank=True
    ).field(ge=1, le=1000)
    wip_spool_type: str = Column("id", "For route bunch: the type of spool that it is on.").field()
    wip_lots: int = Column("integer", "For route bunch: how many lots it is stocked in.", zero_is_blank=True).field(
        ge=1
    )
    fixed_lots: int = Column(
        "integer", "How many lots to split it into, or the nearest count that a spool fits.", zero_is_blank=True
    ).field(ge=1)
    line: int = line_field()

    @pa.check("wip_lots", error="is more than spool_count", description="Give at most one lot for each spool.")
    @classmethod
    def more_lots_than_spools(cls, data: pa.PolarsData) -> pl.LazyFrame:
        spools = pl.col("spool_count")
        return holds(data, (pl.col("route") != "bunch") | (spools < 1) | (pl.col("wip_lots") <= spools))


class Routings(pa.DataFrameModel):
    """One row for each machine that can run an order."""

    Config = keyed_by("order_id", "machine_id")

    order_id: str = ORDER_ID.field()
    machine_id: str = MACHINE_ID.field()
    hours: float = Column(
        "number", "The run time of the whole order there.", required=True, unit="hours", stems=DURATION
    ).field(gt=0, le=HORIZON_HOURS)
    components: int = Column(
        "integer", "On a drawing machine: how many strands it draws the order in.", default=1
    ).field(nullable=True, ge=1, le=1000)
    line: int = line_field()


class SetAsideOrders(pa.DataFrameModel):
    """One row for each order that is not planned because its data is faulty."""

    order_id: str = pa.Field(unique=True, description="The order. One without an id is named after its line.")
    line: int = line_field()
    reason: str = pa.Field(description="What is wrong with it.")
