"""What each machine is set up for, where `machines` does not say: the last order that it ran."""

import polars as pl

from ....schemas.inputs.machine_time import ATTRIBUTES
from .quantities import IS_REVERSAL


def with_last_products(machines: pl.DataFrame, progress: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    """Of an order that is not among `orders`, only the id is known."""
    if progress.is_empty():
        return machines
    last = progress.filter(~IS_REVERSAL).sort("end", "start", nulls_last=True).unique("machine_id", keep="last")
    known = orders.select(*ATTRIBUTES).unique("order_id", keep="first").filter(pl.col("diameter_mm") > 0)
    products = last.select("machine_id", "order_id").join(known, on="order_id", how="left")
    products = products.rename({name: f"ran_{name}" for name in ATTRIBUTES})
    return (
        machines.join(products, on="machine_id", how="left", maintain_order="left")
        .with_columns(pl.col(own).fill_null(pl.col(f"ran_{name}")) for name, own in ATTRIBUTES.items())
        .select(machines.columns)
    )
