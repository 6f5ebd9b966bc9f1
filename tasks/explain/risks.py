"""What the forecast says of an order, in words."""

import math

import polars as pl

from ...sql.runner import Row, Tables

_RISKS = {
    "breakdown": "A breakdown, most likely of {}, would make it late.",
    "slow_machine": "{} runs slower than its routings say.",
    "slow_runs": "Slow runs, the last on {}, would make it late.",
}


def chance_text(chance: float) -> str:
    """Never rounded to a certainty."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{math.floor(round(100 * chance, 6))}%"


def risk_text(order: Row) -> str:
    return _RISKS[order["risk"]].format(order["risk_machine_id"]) if order["risk"] else ""


def with_risks_in_words(orders: pl.DataFrame) -> pl.DataFrame:
    """Rows of `results.orders`, with `chance` and `risk_words`. A run that was stored with no forecast has neither."""
    rows = orders.select("on_time_chance", "risk", "risk_machine_id").to_dicts()
    chances = [None if row["on_time_chance"] is None else chance_text(row["on_time_chance"]) for row in rows]
    return orders.with_columns(
        chance=pl.Series(chances, dtype=pl.String),
        risk_words=pl.Series([risk_text(row) or None for row in rows], dtype=pl.String),
    )


def orders_at_risk(tables: Tables) -> pl.DataFrame:
    """Those that are on time as planned but not likely to be, the least likely first."""
    return with_risks_in_words(tables["results.orders"].drop_nulls("risk")).sort("on_time_chance", "order_id")
