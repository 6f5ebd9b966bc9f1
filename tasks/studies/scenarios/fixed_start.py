"""Fixes the start of one of an order's operations in the plan in force."""

from datetime import datetime

import polars as pl

from ....schemas.errors import InputError
from ....sql.runner import Tables
from .machines import known_machine
from .rows import with_rows, with_values


def with_fixed_start(tables: Tables, order_id: str, start: datetime, typed_machine: str | None) -> pl.DataFrame:
    """Of the order's next operation, or of its next one in that machine's stage, which then moves there."""
    plan, as_of = tables["in_force.plan"], tables["clean.snapshot"]["as_of"].item()
    if start < as_of:
        raise InputError(f"`fixed_start` is {start}, before the plan begins at {as_of}. A date alone means 00:00.")
    own = plan.filter(order_id=order_id)
    placed = tables["derived.progress"].drop_nulls("start")
    to_do = own.join(placed, on=["order_id", "stage", "lot"], how="anti").sort("stage", "start")
    if typed_machine:
        machine_id = known_machine(tables, typed_machine)
        stage = tables["clean.machines"].filter(machine_id=machine_id)["stage"].item()
        if own.is_empty() and stage == 1 and order_id not in tables["derived.progress"]["order_id"]:
            drawing = {"order_id": order_id, "stage": 1, "lot": 1, "machine_id": machine_id, "start": start}
            return with_rows(plan, [drawing | {"end": start, "pinned": False, "fixed_start": True}])
        is_elsewhere = pl.col("machine_id") != machine_id
        to_do = (
            to_do.filter(stage=stage)
            .sort(is_elsewhere, "fixed_start", "start")
            .with_columns(machine_id=pl.lit(machine_id))
        )
    if to_do.is_empty():
        raise InputError(
            f"the base plan has no operation of order `{order_id}` whose start could be fixed there. "
            "Work that has begun keeps its start, and a new order needs the `machine_id` of its drawing."
        )
    row = to_do.row(0, named=True)
    fixed = {"machine_id": row["machine_id"], "start": start, "end": start + (row["end"] - row["start"])}
    return with_values(plan, pl.col("line") == row["line"], **fixed, pinned=False, fixed_start=True)
