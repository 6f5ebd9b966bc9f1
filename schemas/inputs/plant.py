"""The master data: machines, spools and speeds."""

from datetime import datetime

import pandera.polars as pa
import polars as pl

from ..keys import keyed_by
from .column import CHANGEOVER, DIAMETER, MACHINE_ID, SPOOL_TYPE, Column, holds, line_field
from .limits import HORIZON_HOURS, MOST_SHARE

MODES = ("normal", "fast")
SWAPPED = "Correct one of the two, or swap them."


class Machines(pa.DataFrameModel):
    """One row for each machine."""

    machine_id: str = MACHINE_ID.field(unique=True)
    stage: int = Column("integer", "1 for a drawing machine, 2 for a buncher.", required=True).field(isin=(1, 2))
    location: str = Column("id", "The site at which it stands.", required=True).field()
    rollers: int = Column("integer", "A buncher's fixed rollers. Required in stage 2.").field(ge=0, le=1000)
    portable_rollers: int = Column("integer", "Rollers that can be added to a buncher.", default=0).field(ge=0, le=1000)
    available_from: datetime = Column("time", "When it is free. By default as_of.", stems=("available",)).field()
    diameter_mm: float = Column(
        "number",
        "The diameter that a drawing machine is set up for now.",
        unit="mm",
        stems=DIAMETER,
        zero_is_blank=True,
    ).field(gt=0, le=1000)
    changeover_hours: float = Column(
        "number",
        "Time for a change of diameter in stage 1, and before each lot in stage 2.",
        default=0.0,
        unit="hours",
        stems=CHANGEOVER,
    ).field(ge=0, le=HORIZON_HOURS)
    changeover_hours_per_mm: float = Column(
        "number",
        "Further time for each millimetre of a change of diameter.",
        default=0.0,
        unit="hours",
        stems=("changeover per mm",),
    ).field(ge=0, le=HORIZON_HOURS)
    channels: int = Column(
        "integer", "Wires that a drawing machine draws at once. Routings from rates need it.", zero_is_blank=True
    ).field(ge=1, le=100_000)
    mode: str = Column("choice", "Which of its rates apply: normal or fast.", default="normal", choices=MODES).field()
    last_order_id: str = Column("id", "The order that it ran last, for the changeover rules.").field()
    last_family: str = Column("text", "The family that it is set up for.").field()
    last_material: str = Column("text", "The material that it is set up for.").field()
    last_tinned: bool = Column("flag", "Whether it is set up for tinned wire. Blank: unknown.").field()
    last_wire_count: int = Column("integer", "The wire count that it is set up for.", zero_is_blank=True).field(ge=1)
    last_wires_drawn: int = Column(
        "integer", "The wires that a drawing machine is threaded with.", zero_is_blank=True
    ).field(ge=1)
    line: int = line_field()

    @pa.check("rollers", error="is required for a buncher", description="Give its number of fixed rollers.")
    @classmethod
    def buncher_without_rollers(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return holds(data, (pl.col("stage") != 2) | pl.col("rollers").is_not_null())


class SpoolTypes(pa.DataFrameModel):
    """One row for each type of spool that carries wire from drawing to bunching."""

    spool_type: str = SPOOL_TYPE.field(unique=True)
    min_kg: float = Column(
        "number", "The least that it may carry.", required=True, unit="kg", stems=("min", "min weight")
    ).field(ge=0)
    max_kg: float = Column(
        "number", "The most that it may carry.", required=True, unit="kg", stems=("max", "max weight")
    ).field(gt=0)
    line: int = line_field()

    @pa.check("max_kg", error="is below min_kg", description=SWAPPED)
    @classmethod
    def weights_reversed(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return holds(data, pl.col("min_kg") <= pl.col("max_kg"))


class MachineSpools(pa.DataFrameModel):
    """One row for each spool type that a machine takes."""

    Config = keyed_by("machine_id", "spool_type")

    machine_id: str = MACHINE_ID.field()
    spool_type: str = SPOOL_TYPE.field()
    line: int = line_field()


class MachineRates(pa.DataFrameModel):
    """One row for each speed band of a machine."""

    machine_id: str = MACHINE_ID.field()
    min_diameter_mm: float = Column(
        "number", "The band's thinnest wire.", required=True, unit="mm", stems=("min diameter",)
    ).field(ge=0)
    max_diameter_mm: float = Column(
        "number", "The band's thickest wire.", required=True, unit="mm", stems=("max diameter",)
    ).field(gt=0)
    metres_per_minute: float = Column(
        "number", "The line speed.", required=True, unit="metres_per_minute", stems=("speed", "line speed")
    ).field(gt=0)
    min_wires: int = Column("integer", "The band's lowest wire count.", zero_is_blank=True).field(ge=1)
    max_wires: int = Column("integer", "The band's highest wire count.", zero_is_blank=True).field(ge=1)
    tinned: bool = Column("flag", "For tinned wire or for plain. Blank: either.").field()
    mode: str = Column("choice", "For normal or for fast mode. Blank: either.", choices=MODES).field()
    efficiency: float = Column(
        "number",
        "The share of the line speed that the machine really makes: 0.75, 75% or 75.",
        default=1.0,
        zero_is_blank=True,
        is_share=True,
    ).field(nullable=True, gt=0, le=MOST_SHARE)
    minutes_per_spool: float = Column(
        "number",
        "The time to change each customer spool, in an order's last stage.",
        default=0.0,
        unit="minutes",
        stems=("spool change", "doffing", "doffing time"),
    ).field(nullable=True, ge=0, le=1440)
    line: int = line_field()

    @pa.check("max_diameter_mm", error="is below min_diameter_mm", description=SWAPPED)
    @classmethod
    def diameters_reversed(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return holds(data, pl.col("min_diameter_mm") <= pl.col("max_diameter_mm"))

    @pa.check("max_wires", error="is below min_wires", description=SWAPPED)
    @classmethod
    def wires_reversed(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return holds(data, pl.col("min_wires") <= pl.col("max_wires"))
