"""The plan in force, as pins, as limits on the combinations and as a start for the search."""

import numpy as np
import polars as pl

from ....solver.core.plan import OPERATION, Plan
from ....solver.core.problem import NONE, PIN, Records
from ....sql.runner import Tables
from .numbering import Numbering, to_records

CHOICE = ["order_id", "machine_id", "lots", "spool_type"]


def unpinned_or_kept(tables: Tables) -> pl.LazyFrame:
    """The combinations that contradict no pin."""
    pinned = tables["derived.pins"].group_by("order_id").agg(last_pinned_stage=pl.max("stage"))
    kept = tables["derived.kept_choices"].select(CHOICE).join(pinned, on="order_id")
    same = {column: pl.col(column).eq_missing(pl.col(f"{column}_kept")) for column in CHOICE[1:]}
    stage = pl.col("last_pinned_stage")
    return (
        tables["derived.combinations"]
        .lazy()
        .join(kept.lazy(), on="order_id", how="left", suffix="_kept")
        .filter(stage.is_null() | (same["machine_id"] & ((stage == 1) | (same["lots"] & same["spool_type"]))))
        .drop("last_pinned_stage", "^.*_kept$")
    )


def kept_operations(tables: Tables, numbering: Numbering) -> pl.DataFrame:
    """The operations in their old order, with each order's pinned lots numbered first."""
    pinned_stages = tables["derived.pins"].select("order_id", "stage", stage_holds=True).unique()
    is_pin = pl.col("to_pin") & pl.col("stage_holds").fill_null(False)
    pins_first = pl.struct(~pl.col("is_pin"), pl.int_range(pl.len()).alias("old_position"))
    rank = pins_first.rank("ordinal").over("order_id", "stage")
    return (
        tables["derived.kept_operations"]
        .join(pinned_stages, on=["order_id", "stage"], how="left", maintain_order="left")
        .with_columns(is_pin=is_pin, order=numbering.order(), machine=numbering.machine())
        .with_columns(lot=pl.when(stage=1).then(0).otherwise(rank), start=numbering.seconds("start").fill_null(0))
    )


def pins_of(operations: pl.DataFrame) -> Records:
    return to_records(operations.filter("is_pin"), PIN)


def partial_plan(tables: Tables, operations: pl.DataFrame, combinations: pl.DataFrame, order_count: int) -> Plan | None:
    """The orders that can stay exactly as they are. The others' choice is NONE."""
    obstructed = operations.filter(pl.col("obstacle").is_not_null())
    choices = tables["derived.kept_choices"].filter("can_spool")
    kept = (
        combinations.select(*CHOICE, "order")
        .with_row_index("row")
        .filter(pl.col("order_id").is_in(choices["order_id"].implode()))  # The join is costly in memory.
        .join(choices, on=CHOICE, how="semi", nulls_equal=True)
        .join(obstructed, on="order_id", how="anti")
    )
    if kept.is_empty():
        return None
    choice = np.full(order_count, NONE, np.int32)
    choice[kept["order"].to_numpy()] = kept["row"].to_numpy()
    staying = operations.filter(pl.col("order").is_in(kept["order"].implode()))
    return Plan(choice, to_records(staying, OPERATION, end=pl.col("start"), not_before=0))
