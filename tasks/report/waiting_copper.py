"""How much drawn copper waits for a buncher, over time."""

import polars as pl

from ...sql.runner import Tables


def waiting_tonnes(tables: Tables, plan: pl.DataFrame) -> pl.DataFrame:
    """The `tonnes` from each `time` on. The area under them is the plan's `wip_tonne_days`."""
    as_of, is_drawing = tables["clean.snapshot"]["as_of"][0], pl.col("stage") == 1
    finished = tables["derived.progress"].filter(stage=2, state="finished").group_by("order_id").len("finished")
    orders = (
        tables["clean.orders"].filter(route="both").select("order_id", kg=pl.col("spool_count") * pl.col("spool_kg"))
    )
    lots = (
        plan.with_columns(drawn=pl.col("end").filter(is_drawing).max().over("order_id").fill_null(as_of))
        .filter(~is_drawing)
        .join(orders, on="order_id")
        .join(finished, on="order_id", how="left")
        .with_columns(tonnes=pl.col("kg") / 1000 / (pl.len().over("order_id") + pl.col("finished").fill_null(0)))
        .join(tables["derived.progress"].filter(state="paused"), on=["order_id", "stage", "lot"], how="anti")
        .filter(pl.col("start") > pl.col("drawn"))
    )
    steps = pl.concat([lots.select(time="drawn", tonnes="tonnes"), lots.select(time="start", tonnes=-pl.col("tonnes"))])
    levels = steps.sort("time", "tonnes").with_columns(pl.col("tonnes").cum_sum().round(6).abs())
    return levels.unique("time", keep="last", maintain_order=True)
