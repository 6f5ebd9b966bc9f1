"""The time that machines lose: stops and changeovers."""

from datetime import datetime

import pandera.polars as pa
import polars as pl

from .column import MACHINE_ID, Column, holds, line_field
from .limits import HORIZON_HOURS
from .plant import SWAPPED

ATTRIBUTES = ("tinned", "family", "wire_count", "material", "diameter_mm", "order_id")


class Downtime(pa.DataFrameModel):
    """One row for each stop of a machine. Stops may overlap."""

    machine_id: str = MACHINE_ID.field()
    start: datetime = Column("time", "When the machine stops.", required=True).field()
    end: datetime = Column("time", "When it runs again. A date means 00:00 on that day.", required=True).field()
    line: int = line_field()

    @pa.check("end", error="is before start", description=SWAPPED)
    @classmethod
    def times_reversed(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return holds(data, pl.col("start") <= pl.col("end"))


class Changeovers(pa.DataFrameModel):
    """One row for each rule on a kind of change between two operations in a row."""

    attribute: str = Column("choice", "The column of orders that changes.", required=True, choices=ATTRIBUTES).field()
    from_value: str = Column("text", "Its value before. Blank: any.").field()
    to_value: str = Column("text", "Its value after. Blank: any.").field()
    hours: float = Column("number", "The time that the change takes.", default=0.0, unit="hours").field(
        ge=0, le=HORIZON_HOURS
    )
    cost: float = Column("number", "What the change costs.", default=0.0).field(ge=0, le=1e9)
    stage: int = Column("integer", "The stage that the rule is for. Blank: both.").field(isin=(1, 2))
    machine_id: str = Column("id", "The machine that the rule is for. Blank: all.", aliases=MACHINE_ID.aliases).field()
    line: int = line_field()
