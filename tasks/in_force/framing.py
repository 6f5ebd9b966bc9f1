"""The plan in force: as pins and fixed starts, as what counts as unchanged, and as a start for the search."""

from typing import NamedTuple

import numpy as np
import polars as pl

from ...solver.core.plan import OPERATION, Plan
from ...solver.core.problem import CANNOT_STAY, FIXED, NONE, PIN, Records
from ...solver.core.rules import machine_mark
from ...sql.runner import Tables
from ..numbering import Numbering, to_records

OPERATION_KEY = ["order_id", "stage", "lot"]


class InForce(NamedTuple):
    pins: Records
    fixed: Records
    order_fields: dict[str, Records]
    """The fields of `ORDER` by which a change is told."""
    plan: Plan | None
    """The orders that can stay as they are, with their old starts. The others' choice is NONE."""


def frame_in_force(tables: Tables, numbering: Numbering, combinations: pl.DataFrame) -> InForce:
    operations = kept_operations(tables, numbering)
    choices = _kept_choices(tables, numbering, combinations)
    order_count = len(numbering.order_ids)
    lots = operations.filter(stage=2).join(choices.drop_nulls("lots"), on="order", how="semi")
    bunchers = np.zeros(order_count, np.uint64)
    np.add.at(bunchers, lots["order"].to_numpy(), machine_mark(lots["machine"].to_numpy()))
    unchanged = pl.when("can_stay").then("row").fill_null(CANNOT_STAY)
    return InForce(
        pins=to_records(operations.filter("is_pin"), PIN),
        fixed=to_records(operations.filter("is_fixed"), FIXED, start=pl.col("start").clip(0)),
        order_fields={
            "combination_in_force": _by_order(choices, unchanged, order_count),
            "bunchers_in_force": bunchers,
        },
        plan=_partial_plan(operations, choices, order_count),
    )


def kept_operations(tables: Tables, numbering: Numbering) -> pl.DataFrame:
    """The operations in their old order. Each order's pinned lots are numbered first, and its fixed ones next."""
    ends = tables["derived.remaining_plan"].select(*OPERATION_KEY, "end")
    operations = tables["derived.kept_operations"].join(ends, on=OPERATION_KEY, how="left", maintain_order="left")
    for flag, name in (("is_pin", "derived.pins"), ("is_fixed", "derived.fixed_starts")):
        locked = tables[name].select(*OPERATION_KEY, pl.lit(True).alias(flag))
        operations = operations.join(locked, on=OPERATION_KEY, how="left", maintain_order="left")
        operations = operations.with_columns(pl.col(flag).fill_null(False))
    locked_first = pl.struct(~pl.col("is_pin"), ~pl.col("is_fixed"), pl.int_range(pl.len()).alias("old_position"))
    return operations.with_columns(
        order=numbering.order(),
        machine=numbering.machine(),
        lot=pl.when(stage=1).then(0).otherwise(locked_first.rank("ordinal").over("order_id", "stage")),
        start=numbering.seconds("start").fill_null(0),
        end=numbering.seconds("end").fill_null(0),
    ).filter(pl.col("order") != NONE)


def _kept_choices(tables: Tables, numbering: Numbering, combinations: pl.DataFrame) -> pl.DataFrame:
    """Each planned order of the plan in force, with its `row` of the combinations, if it still has one."""
    choices = tables["derived.kept_choices"].with_columns(order=numbering.order()).filter(pl.col("order") != NONE)
    rows = combinations.with_row_index("row").filter("is_in_force")
    return choices.join(rows.select("order", "lots_left", pl.col("row").cast(pl.Int32)), on="order", how="left")


def _partial_plan(operations: pl.DataFrame, choices: pl.DataFrame, order_count: int) -> Plan | None:
    tally = operations.group_by("order").agg(
        lots_listed=(pl.col("stage") == 2).sum(), is_obstructed=pl.col("obstacle").is_not_null().any()
    )
    kept = choices.join(tally, on="order", how="left").filter(
        pl.col("lots_listed").fill_null(0) == pl.col("lots_left"), ~pl.col("is_obstructed").fill_null(False)
    )
    if kept.is_empty():
        return None
    staying = operations.filter(pl.col("order").is_in(kept["order"].implode()))
    not_before = pl.when("is_fixed").then(pl.col("start").clip(0)).otherwise(0)
    choice = _by_order(kept, pl.col("row"), order_count)
    return Plan(choice, to_records(staying, OPERATION, not_before=not_before))


def _by_order(rows: pl.DataFrame, value: pl.Expr, order_count: int) -> Records:
    values = np.full(order_count, NONE, np.int32)
    values[rows["order"].to_numpy()] = rows.select(value).to_series().to_numpy()
    return values
