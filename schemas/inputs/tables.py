"""The nine tables of a snapshot."""

from dataclasses import dataclass
from typing import Literal

import pandera.polars as pa

from .column import Column, columns_of
from .limits import MAX_ROUTINGS, MAX_ROWS
from .orders import JOB, CurrentPlan, Orders, Routings, Snapshot
from .plant import Downtime, MachineRates, Machines, MachineSpools, SpoolTypes

Severity = Literal["error", "set_aside", "warning"]


@dataclass(frozen=True)
class Input:
    model: type[pa.DataFrameModel]
    key: tuple[str, ...] = ()
    """What no two rows may share."""
    optional: bool = False
    row_fault: Severity = "error"
    """What a faulty row leads to."""
    max_rows: int = MAX_ROWS

    @property
    def columns(self) -> dict[str, Column]:
        return columns_of(self.model)

    @property
    def raw_columns(self) -> dict[str, Column]:
        """The columns that a header may name."""
        return self.columns | ({"job": JOB} if self.model is Orders else {})


INPUTS = {
    "snapshot": Input(Snapshot),
    "orders": Input(Orders, key=("order_id",), row_fault="set_aside"),
    "machines": Input(Machines, key=("machine_id",)),
    "spool_types": Input(SpoolTypes, key=("spool_type",)),
    "machine_spools": Input(MachineSpools, key=("machine_id", "spool_type")),
    "routings": Input(Routings, key=("order_id", "machine_id"), row_fault="set_aside", max_rows=MAX_ROUTINGS),
    "machine_rates": Input(MachineRates, optional=True),
    "downtime": Input(Downtime, optional=True),
    "current_plan": Input(CurrentPlan, key=("order_id", "stage", "lot"), optional=True, row_fault="warning"),
}
