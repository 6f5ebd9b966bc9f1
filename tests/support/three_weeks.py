"""A small synthetic plant that is planned on three Mondays in a row, each time from the plan of the Monday before."""

from datetime import timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from wireplan.flows.pipeline.planning import plan_week
from wireplan.schemas.settings import Settings
from wireplan.tasks.extract import extract_frames
from wireplan.tasks.in_force.carry_over import carry_over
from wireplan.tasks.load import load
from wireplan.tasks.samples.synthetic import PlantOptions, invent_snapshot
from wireplan.tasks.validate import validate

WEEK = timedelta(weeks=1)
SETTINGS = Settings(
    iterations=20_000,
    workers=1,
    untracked=True,
    freeze_hours=24,
    weights={"reassignment": 500},
    inputs={"stale_after_days": 0},
)


@cache
def three_runs():
    """Each run's tables. Every plan has passed the audit."""
    snapshot, runs = invent_snapshot(PlantOptions(scale=0.1, changeovers=True, downtime=True)), []
    for week in range(3):
        tables = extract_frames(snapshot, SETTINGS)
        tables |= validate(tables, SETTINGS)
        if runs:
            tables |= carry_over(tables, runs[-1], SETTINGS)
        runs.append(plan_week(tables, SETTINGS))
        snapshot = _a_week_later(snapshot, runs[-1]["results.operations"], f"-{week}")
    return runs


@cache
def _folder():
    return TemporaryDirectory()


@cache
def three_week_warehouse():
    db = Path(_folder().name, "wireplan.duckdb")
    load(three_runs(), db)
    return db


def _a_week_later(snapshot, operations, suffix):
    """The floor has followed the plan, and each finished order has come in again under a new id."""
    as_of = snapshot["snapshot"].item() + WEEK
    is_lot = pl.col("stage") == 2
    left = (
        operations.filter(pl.col("end") > as_of)
        .group_by("order_id")
        .agg(
            is_drawn=is_lot.all(),
            share=pl.when(is_lot.all()).then(pl.len() / pl.first("lots")).otherwise(1),
            wip_location=pl.first("from_location"),
            wip_components=pl.first("components"),
            wip_spool_type=pl.first("spool_type"),
            wip_lots=pl.len().cast(pl.Int64),
        )
    )
    orders = snapshot["orders"].join(left, on="order_id", how="left", suffix="_now", maintain_order="left")
    routings = snapshot["routings"].join(left, on="order_id", how="left", maintain_order="left")
    is_finished, is_drawn = pl.col("share").is_null(), pl.col("is_drawn").fill_null(False)
    order_id = pl.when(is_finished).then(pl.col("order_id") + suffix).otherwise("order_id")
    stock = [column for column in left.columns if column.startswith("wip_")]
    orders = orders.with_columns(
        *(pl.when(is_drawn).then(f"{column}_now").otherwise(column).alias(column) for column in stock),
        order_id=order_id,
        route=pl.when(is_drawn).then(pl.lit("bunch")).otherwise("route"),
        due=pl.when(is_finished).then(pl.col("due") + 2 * WEEK).otherwise("due"),
    )
    routings = routings.filter(~is_drawn | pl.col("components").is_null()).with_columns(
        order_id=order_id, hours=(pl.col("hours") * pl.col("share").fill_null(1)).round(2)
    )
    return {name: table for name, table in snapshot.items() if name != "current_plan"} | {
        "snapshot": pl.DataFrame({"as_of": [as_of]}),
        "orders": orders.select(snapshot["orders"].columns),
        "routings": routings.select(snapshot["routings"].columns),
    }
