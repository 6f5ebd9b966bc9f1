"""The tables of a snapshot."""

from dataclasses import dataclass
from typing import Literal

import pandera.polars as pa

from .column import Column, columns_of
from .floor import CurrentPlan, Progress
from .limits import MAX_ROUTINGS, MAX_ROWS
from .machine_time import Changeovers, Downtime
from .orders import Orders, Routings, Snapshot
from .plant import MachineRates, Machines, MachineSpools, SpoolTypes
from .stand_ins import STAND_INS, StandIn

Severity = Literal["error", "set_aside", "warning", "note"]


@dataclass(frozen=True)
class Input:
    model: type[pa.DataFrameModel]
    optional: bool = False
    row_fault: Severity = "error"
    """What a faulty row leads to."""
    max_rows: int = MAX_ROWS

    @property
    def fields(self) -> dict[str, pa.Column]:
        return self.model.to_schema().columns

    @property
    def key(self) -> list[str]:
        """What the model says that no two rows may share."""
        schema = self.model.to_schema()
        return list(schema.unique or (name for name, field in schema.columns.items() if field.unique))

    @property
    def columns(self) -> dict[str, Column]:
        return columns_of(self.model)

    @property
    def stand_ins(self) -> dict[str, StandIn]:
        return STAND_INS if self.model is Orders else {}

    @property
    def raw_columns(self) -> dict[str, Column]:
        """The columns that a header may name."""
        return self.columns | {name: stand_in.column for name, stand_in in self.stand_ins.items()}


INPUTS = {
    "snapshot": Input(Snapshot),
    "orders": Input(Orders, row_fault="set_aside"),
    "machines": Input(Machines),
    "spool_types": Input(SpoolTypes),
    "machine_spools": Input(MachineSpools),
    "routings": Input(Routings, row_fault="set_aside", max_rows=MAX_ROUTINGS),
    "machine_rates": Input(MachineRates, optional=True),
    "downtime": Input(Downtime, optional=True),
    "changeovers": Input(Changeovers, optional=True),
    "current_plan": Input(CurrentPlan, optional=True, row_fault="warning"),
    "progress": Input(Progress, optional=True, row_fault="warning"),
}
