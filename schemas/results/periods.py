"""What the period model decided."""

from datetime import datetime

import pandera.polars as pa

from ..keys import keyed_by


class PeriodAllocation(pa.DataFrameModel):
    """One row for each period in which the period model has an operation run. Pinned operations have none."""

    Config = keyed_by("order_id", "stage", "lot", "period")

    order_id: str = pa.Field(description="The order, spelled as in the snapshot's orders.")
    stage: int = pa.Field(isin=(1, 2), description="1 for drawing, 2 for bunching.")
    lot: int = pa.Field(ge=1, description="The bunching lot, counted from 1. A drawing operation has 1.")
    machine_id: str = pa.Field(description="The machine, spelled as in the snapshot's machines.")
    period: int = pa.Field(ge=1, description="The period, counted from 1 at as_of.")
    period_start: datetime = pa.Field(description="When the period starts.")
    allocated_hours: float = pa.Field(gt=0, description="What the operation takes of the machine's time in the period.")


MODELS = {"results.period_allocation": PeriodAllocation}
