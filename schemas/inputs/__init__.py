"""The tables of a snapshot, raw and clean."""

import pandera.polars as pa

from .column import Column, empty
from .floor import ClosedOrders, ClosedProgress
from .orders import SetAsideOrders
from .raw import RAW_MODELS
from .tables import INPUTS

MODELS: dict[str, type[pa.DataFrameModel]] = {
    **RAW_MODELS,
    **{f"clean.{name}": table.model for name, table in INPUTS.items()},
    "clean.closed_orders": ClosedOrders,
    "clean.closed_progress": ClosedProgress,
    "clean.set_aside_orders": SetAsideOrders,
}

VALIDATED = {name: f"clean.{name}" for name in INPUTS} | {
    name: f"valid.{name}" for name in ("orders", "routings", "progress", "current_plan")
}
"""Where validation puts each table. `valid` is not stored: deriving makes `clean` tables of it."""

__all__ = ["INPUTS", "MODELS", "VALIDATED", "Column", "empty"]
