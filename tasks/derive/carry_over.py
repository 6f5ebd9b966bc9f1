"""Makes an earlier run's final plan the plan in force of a new snapshot.

The snapshot is the truth about what is finished and what is in stock. The earlier plan only says where and in which
order the rest was to run.
"""

import polars as pl

from ...schemas.errors import InputError
from ...sql.runner import Tables
from ..validate.ids import respelled

HOMES = {"order_id": "clean.orders", "machine_id": "clean.machines", "spool_type": "clean.spool_types"}


def carry_over(tables: Tables, earlier: Tables) -> Tables:
    run = earlier["results.runs"].row(0, named=True)
    if run["kind"] != "plan":
        raise InputError(
            f"Run {run['run_id']} is of kind {run['kind']}, and only a plan can be the plan in force. "
            "`wireplan runs` lists the plans."
        )
    plan = earlier["results.plans"].filter(plan="final")
    plan = plan.with_columns(respelled(plan[column], tables[home][column]) for column, home in HOMES.items())
    plan = _still_to_do(plan, tables)

    # Without one of its machines, what is left of an order is half a plan.
    stranded = plan.join(tables["clean.machines"], on="machine_id", how="anti").unique("order_id", keep="first")
    plan = plan.join(stranded, on="order_id", how="anti").sort("stage", "machine_id", "start")
    plan = plan.with_columns(pinned=False, fixed_start=False, line=pl.int_range(1, pl.len() + 1))

    findings = tables["results.findings"]
    warnings = pl.DataFrame(_warnings(stranded, tables["clean.current_plan"]), schema=findings.schema)
    return {
        "clean.snapshot_plan": tables["clean.current_plan"],
        "clean.current_plan": plan.select(tables["clean.current_plan"].columns),
        # What was wrong with the snapshot's own plan no longer matters.
        "results.findings": pl.concat([findings.filter(pl.col("table_name").ne_missing("current_plan")), warnings]),
    }


def _still_to_do(plan: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """Finished orders drop out. One that is now in stock loses its drawing, and keeps as many lots as are stocked."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    orders = tables["clean.orders"].select("order_id", "route", "spool_count", "wip_lots", "wip_spool_type")
    in_stock = pl.col("route") == "bunch"
    unfinished = (pl.col("end") > as_of).sum().over("order_id").clip(1, pl.col("spool_count"))
    return (
        plan.join(orders, on="order_id")
        .filter(pl.when(stage=1).then(~in_stock).otherwise(pl.col("route") != "draw"))
        # The lots likeliest to be left come first: those not yet started, and then those that end last.
        .sort(pl.col("start") >= as_of, "end", "machine_id", descending=True)
        .filter(~in_stock | (pl.int_range(pl.len()).over("order_id") < pl.coalesce("wip_lots", unfinished)))
        .sort("start", "machine_id")
        .with_columns(
            lot=pl.int_range(1, pl.len() + 1).over("order_id", "stage"),
            spool_type=pl.when(in_stock).then("wip_spool_type").otherwise("spool_type"),
        )
    )


def _warnings(stranded: pl.DataFrame, replaced: pl.DataFrame) -> list[dict[str, str]]:
    warning = {"severity": "warning", "table_name": "current_plan"}
    gone = [
        {
            "check_name": "machine_gone",
            "order_id": order_id,
            "message": f"order {order_id} is planned afresh, since its machine {machine_id} is no longer listed",
            "remedy": "If the machine is still there, add it to machines.",
        }
        for order_id, machine_id in stranded.select("order_id", "machine_id").sort("order_id").rows()
    ]
    unpinned = [
        {
            "check_name": "pin_dropped",
            "order_id": order_id,
            "message": f"order {order_id} is no longer pinned, since the earlier run's plan replaces the snapshot's",
            "remedy": "To keep the snapshot's pins, run without --from-run.",
        }
        for order_id in replaced.filter("pinned")["order_id"].unique().sort()
    ]
    return [warning | finding for finding in gone + unpinned]
