"""A plan that is handed in may follow one that the snapshot lacks, and so knows best how begun work is split."""

import polars as pl

from ....sql.runner import Tables


def with_spooling_of(plan: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """`valid.progress`, with the plan's lot count and spool type for the orders of which the snapshot has no word."""
    progress = tables["valid.progress"]
    is_lot = pl.col("machine_id").is_in(tables["clean.machines"].filter(stage=2)["machine_id"].implode())
    lots = plan.filter(is_lot).group_by("order_id").agg(left=pl.len(), planned_type=pl.min("spool_type"))
    stock = tables["clean.orders"].select("order_id", "wip_lots", "wip_spool_type")
    rows = progress.join(lots.join(stock, on="order_id"), on="order_id", how="left", maintain_order="left")
    finished = (is_lot & pl.col("end").is_not_null()).sum().over("order_id")
    planned = {"lots": (pl.col("left") + finished).cast(pl.Int64), "spool_type": pl.col("planned_type")}
    return rows.with_columns(
        pl.when(pl.col(name).is_null().all().over("order_id"), pl.col(f"wip_{name}").is_null())
        .then(value)
        .otherwise(name)
        .alias(name)
        for name, value in planned.items()
    ).select(progress.columns)
