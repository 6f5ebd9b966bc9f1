"""What no plan can beat."""

from datetime import datetime

import pandera.polars as pa


class Bounds(pa.DataFrameModel):
    """One row for each method that bounded the cost. The highest bound counts."""

    method: str = pa.Field(
        unique=True,
        description="alone: each order has the plant to itself. lagrangian: with setups and capacity. exact: CP-SAT's.",
    )
    lower_bound: float = pa.Field(ge=0, description="No plan that keeps the rules costs less.")


class OrderBounds(pa.DataFrameModel):
    """One row for each planned order: the best that it could do with the plant to itself, after the pinned work."""

    order_id: str = pa.Field(unique=True, description="The order, spelled as in the snapshot's orders.")
    earliest_end: datetime = pa.Field(description="No plan ends the order sooner, whatever it spends.")
    unavoidable_late_hours: float = pa.Field(ge=0, description="The hours from due to earliest_end, unweighted.")
    least_cost: float = pa.Field(ge=0, description="No plan makes the order for less, setups aside.")


class MeasureBounds(pa.DataFrameModel):
    """One row for each measure, with what no plan can do without, whatever it spends on the others."""

    term: str = pa.Field(unique=True, description="The measure, as in `clean.measures`.")
    least_amount: float = pa.Field(ge=0, description="No plan has less of it.")


MODELS = {"results.measure_bounds": MeasureBounds, "results.bounds": Bounds, "results.order_bounds": OrderBounds}
