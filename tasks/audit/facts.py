"""The rows of the `clean` tables that the rules read."""

from dataclasses import dataclass, fields
from datetime import datetime
from typing import TypeVar

import polars as pl

from ...sql.runner import Tables

Fact = TypeVar("Fact")


@dataclass(frozen=True, slots=True)
class Order:
    order_id: str
    route: str
    diameter_mm: float
    wire_count: int | None
    tinned: bool | None
    spool_count: int
    spool_kg: float
    due: datetime | None
    release: datetime | None
    priority: float
    wip_location: str | None
    wip_components: int | None
    wip_spool_type: str | None
    wip_lots: int | None
    fixed_lots: int | None
    family: str | None
    material: str | None

    @property
    def kg(self) -> float:
        return self.spool_count * self.spool_kg


@dataclass(frozen=True, slots=True)
class Machine:
    machine_id: str
    stage: int
    location: str
    rollers: int
    portable_rollers: int
    available_from: datetime
    diameter_mm: float | None
    changeover_hours: float
    changeover_hours_per_mm: float
    channels: int | None
    mode: str | None
    last_order_id: str | None
    last_family: str | None
    last_material: str | None
    last_tinned: bool | None
    last_wire_count: int | None
    last_wires_drawn: int | None


@dataclass(frozen=True, slots=True)
class Confirmed:
    order_id: str
    machine_id: str
    start: datetime
    end: datetime | None
    done_kg: float | None
    final: bool | None


@dataclass(frozen=True, slots=True)
class Begun:
    """A row of `derived.progress`. The balance of kilograms holds these against the confirmations."""

    order_id: str
    lot: int
    machine_id: str
    state: str
    share_left: float
    start: datetime | None
    lots: int | None
    spool_type: str | None

    @property
    def is_finished(self) -> bool:
        return self.state == "finished"


def newest(tables: Tables, table: str) -> str:
    """The name of the table as derived, or before that as validated."""
    return f"clean.{table}" if f"clean.{table}" in tables else f"valid.{table}"


def rows_as(row_type: type[Fact], frame: pl.DataFrame) -> list[Fact]:
    """A frame's rows as dataclasses, whose fields name the columns."""
    columns = [field.name for field in fields(row_type)]  # pyright: ignore[reportArgumentType]
    return [row_type(*row) for row in frame.select(columns).iter_rows()]
