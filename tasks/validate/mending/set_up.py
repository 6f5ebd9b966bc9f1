"""What each machine is set up for, where `machines` does not say: the last order that it ran."""

import polars as pl

from ....schemas.inputs.machine_time import OF_AN_ORDER
from .quantities import IS_REVERSAL


def with_last_products(machines: pl.DataFrame, progress: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    """Of an order that is not among `orders`, only the id is known."""
    if progress.is_empty():
        return machines
    last = progress.filter(~IS_REVERSAL).sort("end", "start", nulls_last=True).unique("machine_id", keep="last")
    known = orders.select(*OF_AN_ORDER).unique("order_id", keep="first").filter(pl.col("diameter_mm") > 0)
    products = last.select("machine_id", "order_id").join(known, on="order_id", how="left")
    products = products.rename({name: f"ran_{name}" for name in OF_AN_ORDER})
    return (
        machines.join(products, on="machine_id", how="left", maintain_order="left")
        .with_columns(pl.col(own).fill_null(pl.col(f"ran_{name}")) for name, own in OF_AN_ORDER.items())
        .select(machines.columns)
    )


def with_last_threading(machines: pl.DataFrame, routings: pl.DataFrame) -> pl.DataFrame:
    """The components of its last order are those of that order's routing there, or else follow from its channels."""
    last = routings.filter(pl.col("order_id").is_in(machines["last_order_id"].drop_nulls().implode()))
    last = last.select("machine_id", "components", last_order_id="order_id").unique(["machine_id", "last_order_id"])
    wires = pl.col("last_wire_count")
    drawn = (wires / pl.coalesce("components", (wires / pl.col("channels")).ceil())).ceil().cast(pl.Int64, strict=False)
    return (
        machines.join(last, on=["machine_id", "last_order_id"], how="left", maintain_order="left")
        .with_columns(last_wires_drawn=pl.when(stage=1).then(pl.coalesce("last_wires_drawn", drawn)))
        .drop("components")
    )
