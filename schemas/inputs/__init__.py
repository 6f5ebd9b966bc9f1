"""The tables of a snapshot, raw and clean."""

import pandera.polars as pa

from .column import Column, empty
from .floor import ClosedProgress
from .orders import SetAsideOrders
from .raw import RAW_MODELS
from .tables import INPUTS

MODELS: dict[str, type[pa.DataFrameModel]] = {
    **RAW_MODELS,
    **{f"clean.{name}": table.model for name, table in INPUTS.items()},
    "clean.closed_progress": ClosedProgress,
    "clean.set_aside_orders": SetAsideOrders,
}

__all__ = ["INPUTS", "MODELS", "Column", "empty"]
