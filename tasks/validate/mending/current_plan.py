"""Cleans the plan in force. A run can do without it, so its faults are warnings."""

from datetime import datetime, time

import polars as pl

from ..checks.constraints import check_constraints
from ..checks.keys import check_key
from ..checks.references import check_reference
from ..report import Report

TABLE = "current_plan"


def completed(plan: pl.DataFrame, machines: pl.DataFrame) -> pl.DataFrame:
    """With each blank stage taken from the machine, and each blank lot numbered by its start."""
    machines = (
        machines.filter(pl.col("stage").is_in([1, 2])).drop_nulls("machine_id").unique("machine_id", keep="first")
    )
    stage = pl.col("machine_id").replace_strict(machines["machine_id"], machines["stage"], default=None)
    plan = plan.with_columns(machine_stage=stage.cast(pl.Int64))
    plan = plan.with_columns(stage=pl.coalesce("stage", "machine_stage"))
    # SAP writes 0 for the lot of an operation that has none.
    given = pl.when(pl.col("lot") != 0).then("lot")
    numbered = given.max().fill_null(0) + pl.when(given.is_null()).then("start").rank("ordinal").cast(pl.Int64)
    return plan.with_columns(lot=pl.coalesce(given, numbered).over("order_id", "stage"))


def from_as_of(plan: pl.DataFrame, as_of: datetime) -> pl.DataFrame:
    """Work that is planned only for the day of `as_of` is not work that was to begin at midnight."""
    is_today = pl.col("end").is_null() & (pl.col("start") == datetime.combine(as_of.date(), time()))
    return plan.with_columns(start=pl.when(is_today).then(as_of).otherwise("start"))


def clean_plan_in_force(
    report: Report, plan: pl.DataFrame, orders: pl.DataFrame, machines: pl.DataFrame
) -> pl.DataFrame:
    """The operations of open orders. An order with a faulty row loses all its rows: the rest is half a plan."""
    is_open = pl.col("order_id").is_in(orders["order_id"].implode()).fill_null(True)
    if plan.height and orders.height and plan.filter(is_open).is_empty():
        report.table(TABLE, "plan_of_other_orders", "it has none of the orders", "Check that it is the plan in force.")
    plan = completed(plan.filter(is_open), machines)
    check_constraints(report, TABLE, plan)
    check_reference(report, TABLE, plan, "machine_id", machines["machine_id"])
    sound = plan.filter(~report.faulty(TABLE))
    message = "stage {value} is not the stage of {machine_id}"
    wrong_stage = sound.filter(pl.col("stage") != pl.col("machine_stage"))
    report.rows(TABLE, wrong_stage, "wrong_stage", "stage", message, "Correct the stage or the machine.")
    backwards = sound.filter(pl.col("end") < pl.col("start"))
    report.rows(TABLE, backwards, "times_reversed", "end", "end {value} is before start", "Correct one of the two.")
    plan = check_key(report, TABLE, plan)
    is_spoiled = report.faulty(TABLE).any().over("order_id")
    if spoiled := plan.filter(is_spoiled).height:
        message = f"{spoiled:,} of its operations are left out: those of each order with a faulty row"
        report.table(TABLE, "operations_left_out", message, "Mend the faulty rows.")
    lost_pins = plan.filter(is_spoiled & (pl.col("pinned") | pl.col("fixed_start"))).unique(
        "order_id", keep="first", maintain_order=True
    )
    message = "order {order_id} is no longer pinned, since its rows in the plan in force are faulty"
    report.rows(TABLE, lost_pins, "pin_dropped", "pinned", message, "Mend those rows.", "warning")
    return plan.filter(~is_spoiled)
