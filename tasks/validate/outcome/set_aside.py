"""Takes faulty and held orders out of the plan, each with its reason. No order vanishes: planned + set aside = read."""

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.results.findings import GRAVEST_FIRST
from ..cells import ids
from ..status import ON_HOLD

MAX_REASONS = 3


def with_order_ids(findings: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    """The findings in reading order, with each order spelled as in `orders`."""
    written = findings.select(ids.spelling(ids.unwrapped(pl.col("order_id")))).to_series()
    by_line = pl.col("line").replace_strict(orders["line"], orders["order_id"], default=None, return_dtype=pl.String)
    findings = findings.with_columns(ids.respelled(written, orders["order_id"])).with_columns(
        order_id=pl.when(pl.col("table_name") == "orders").then(by_line).otherwise("order_id")
    )
    # A faulty routing of an order that is not there has nothing to set aside.
    is_stray = (pl.col("severity") == "set_aside") & ~pl.col("order_id").is_in(orders["order_id"].implode())
    findings = findings.with_columns(severity=pl.when(is_stray).then(pl.lit("warning")).otherwise("severity"))
    is_nameless = (pl.col("severity") == "set_aside") & pl.col("order_id").is_null() & pl.col("line").is_not_null()
    findings = findings.with_columns(severity=pl.when(is_nameless).then(pl.lit("error")).otherwise("severity"))
    return findings.sort(
        GRAVEST_FIRST, pl.col("table_name").cast(pl.Enum(list(INPUTS))), "file", "line", maintain_order=True
    )


def named(orders: pl.DataFrame) -> pl.DataFrame:
    """An order without an id is named after its line, so that it can be listed."""
    return orders.with_columns(pl.col("order_id").fill_null(pl.format("(line {})", "line")))


def set_aside_orders(findings: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    elsewhere = pl.format("{} line {}: {}", "table_name", "line", "message")
    reason = pl.when(pl.col("table_name") == "orders").then("message").otherwise(elsewhere)
    more = (
        pl.when(pl.len() > MAX_REASONS).then(pl.format("; and {} more", pl.len() - MAX_REASONS)).otherwise(pl.lit(""))
    )
    reasons = (
        findings.filter(severity="set_aside")
        .group_by("order_id")
        .agg(reason=reason.head(MAX_REASONS).str.join("; ") + more)
    )
    firsts = orders.unique("order_id", keep="first", maintain_order=True)
    held = pl.when(status="held").then(pl.format(ON_HOLD + " ({})", "said_by"))
    firsts = firsts.join(reasons, on="order_id", how="left", maintain_order="left")
    return described(firsts.with_columns(reason=pl.coalesce(held, "reason")).drop_nulls("reason"))


def described(orders: pl.DataFrame) -> pl.DataFrame:
    """Rows of `orders` with a `reason`, as set-aside orders: with what a reader would know them by."""
    weight = pl.when(pl.col("spool_count") > 0, pl.col("spool_kg") > 0).then(pl.col("spool_count") * pl.col("spool_kg"))
    return orders.select("order_id", "line", "reason", "customer", "material", weight.alias("order_kg"), "due")
