"""The time that machines lose: stops and changeovers."""

from datetime import datetime

import pandera.polars as pa
import polars as pl

from .column import CHANGEOVER, CURRENCIES, DURATION, END, MACHINE_ID, START, Column, holds, line_field
from .limits import HORIZON_HOURS

OF_AN_ORDER = {
    "tinned": "last_tinned",
    "family": "last_family",
    "wire_count": "last_wire_count",
    "material": "last_material",
    "diameter_mm": "diameter_mm",
    "order_id": "last_order_id",
}
"""The columns of `orders` that a changeover rule can be about, each with its column of `machines`."""
ATTRIBUTES = OF_AN_ORDER | {"wires_drawn": "last_wires_drawn"}
"""All of them. The wires that a drawing machine is threaded with are `wire_count` over its components, rounded up."""
NO_END = datetime(9999, 12, 31)
"""Never: the end of a stop that has none, no due date, or the `available_from` of a machine out of service."""


def as_stored_text(value: object) -> str | None:
    """A value as `clean.changeovers` and `clean.edits` write it, which is also how DuckDB casts it to text."""
    if value is None:
        return None
    return str(value).lower() if isinstance(value, bool) else str(value)


class Downtime(pa.DataFrameModel):
    """One row for each stop of a machine. Stops may overlap."""

    machine_id: str = Column(
        "id", "The machine, or the word all for every machine.", required=True, aliases=MACHINE_ID.aliases
    ).field()
    start: datetime = Column("time", "When the machine stops.", required=True, aliases=("AUSVN",), stems=START).field()
    end: datetime = Column(
        "time",
        "When it runs again. A date means 00:00 on that day; 9999-12-31 means never.",
        required=True,
        aliases=("AUSBS",),
        stems=END,
    ).field()
    location: str = Column("id", "With machine_id all: stop only the machines of this location.").field()
    line: int = line_field()

    @pa.check(
        "end", error="is before start", description="Correct one of the two. A night's stop ends on the next date."
    )
    @classmethod
    def times_reversed(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return holds(data, pl.col("start") <= pl.col("end"))


class Changeovers(pa.DataFrameModel):
    """One row for each rule on a kind of change between two operations in a row."""

    attribute: str = Column(
        "choice", f"What changes: {', '.join(ATTRIBUTES)}.", required=True, choices=tuple(ATTRIBUTES)
    ).field()
    from_value: str = Column("text", "Its value before. Blank: any.", aliases=("from",)).field()
    to_value: str = Column("text", "Its value after. Blank: any.", aliases=("to",)).field()
    hours: float = Column(
        "number", "The time that the change takes.", default=0.0, unit="hours", stems=(*DURATION, *CHANGEOVER)
    ).field(ge=0, le=HORIZON_HOURS)
    cost: float = Column(
        "number", "What the change costs.", default=0.0, aliases=tuple(f"cost {code}" for code in CURRENCIES)
    ).field(ge=0, le=1e9)
    forbidden: bool = Column(
        "flag", "Never make the change if there is another way.", default=False, aliases=("prohibited", "not allowed")
    ).field()
    stage: int = Column("integer", "The stage that the rule is for. Blank: both.").field(isin=(1, 2))
    location: str = Column("id", "The location that the rule is for. Blank: all.", aliases=("site",)).field()
    machine_id: str = Column("id", "The machine that the rule is for. Blank: all.", aliases=MACHINE_ID.aliases).field()
    line: int = line_field()
