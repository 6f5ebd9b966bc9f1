"""Some plants take finished lots off their stock, and confirm nothing. Their plan in force then has lots too many."""

import polars as pl

from ...sql.runner import Tables


def without_spent_lots(plan: pl.DataFrame, tables: Tables, progress: str = "valid.progress") -> pl.DataFrame:
    """Of the lots that were to begin before `as_of`, those that the stock has no room for go, the earliest first."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    stock = tables["valid.orders"].filter(route="bunch").join(tables[progress], on="order_id", how="anti")
    room = stock.select("order_id", room=pl.coalesce("wip_lots", "spool_count"))
    later_lots = pl.int_range(pl.len()).reverse().over("order_id")
    spent = (
        plan.filter(stage=2)
        .join(room, on="order_id")
        .sort(pl.col("start") >= as_of, "end", "machine_id")
        .filter(later_lots >= pl.col("room"), pl.col("start") < as_of)
    )
    return plan.join(spent, on=["order_id", "stage", "lot"], how="anti", maintain_order="left")
