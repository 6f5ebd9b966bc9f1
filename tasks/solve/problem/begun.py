"""Takes the work that has begun out of the problem, and puts what is left of it back into its plans.

A paused drawing that has no times yet stays in the problem, as a shorter one on its own machine.
"""

import polars as pl

from ....schemas.inputs.machine_time import ATTRIBUTES, OF_AN_ORDER
from ....sql.database import RunDatabase
from ....sql.runner import Tables
from .machine_time import wires_drawn

_IS_TO_PLACE = (pl.col("state") == "paused") & pl.col("start").is_null()
_IS_UNFINISHED = (pl.col("state") != "finished") & ~_IS_TO_PLACE


def begun_operations(tables: Tables) -> pl.DataFrame:
    """The rows of `derived.progress` for the orders that are planned."""
    return tables["derived.progress"].join(tables["derived.due_bounds"], on="order_id", how="semi").sort("end")


def what_is_left(tables: Tables, begun: pl.DataFrame) -> pl.DataFrame:
    """For each begun order, its lots that are left to plan, and when its running work ends."""
    is_drawing = _IS_UNFINISHED & (pl.col("stage") == 1)
    running = begun.group_by("order_id").agg(
        begun_end=pl.col("end").filter(_IS_UNFINISHED).max(),
        drawn=pl.col("end").filter(is_drawing).max(),
        running_on=pl.col("machine_id").filter(is_drawing).first(),
        running_hours=pl.col("hours").filter(is_drawing).first(),
        share_to_draw=pl.col("share_left").filter(_IS_TO_PLACE).first(),
    )
    share = (pl.col("lots_left") / pl.col("lots")).fill_null(0)
    return running.join(tables["derived.begun_orders"].select("order_id", "lots_left", share_left=share), on="order_id")


def machines_after(tables: RunDatabase, begun: pl.DataFrame) -> pl.DataFrame:
    """`clean.machines` in the solver's order, as their begun work leaves them."""
    orders = tables["clean.orders"].select(pl.col(name).alias(f"new_{own}") for name, own in OF_AN_ORDER.items())
    threaded = wires_drawn(tables).select("machine_id", new_last_order_id="order_id", new_last_wires_drawn="wires")
    last = (
        begun.filter(_IS_UNFINISHED)
        .unique("machine_id", keep="last")
        .select("machine_id", new_last_order_id="order_id")
        .join(orders, on="new_last_order_id")
        .join(threaded, on=["machine_id", "new_last_order_id"], how="left")
    )
    # An order that is set aside is in no plan, but it still takes up the machine that is running it.
    busy_until = tables["derived.progress"].filter(_IS_UNFINISHED).group_by("machine_id").agg(pl.max("end"))
    machines, is_busy = tables["clean.machines"], pl.col("new_last_order_id").is_not_null()
    return (
        machines.join(last, on="machine_id", how="left")
        .join(busy_until, on="machine_id", how="left")
        .with_columns(
            *(pl.when(is_busy).then(f"new_{own}").otherwise(own).alias(own) for own in ATTRIBUTES.values()),
            available_from=pl.max_horizontal("available_from", "end"),
        )
        .select(machines.columns)
        .sort("machine_id")
    )


def with_running_work(plan: pl.DataFrame, begun: pl.DataFrame) -> pl.DataFrame:
    """A solver's plan, with its lots numbered after those that have begun, and with what is left of those."""
    counts = begun.filter(stage=2).group_by("order_id", "stage").agg(lots_begun=pl.len().cast(pl.Int64))
    numbered = plan.join(counts, on=["order_id", "stage"], how="left").with_columns(
        pl.col("lot") + pl.col("lots_begun").fill_null(0)
    )
    return pl.concat(rows.select(plan.columns) for rows in (begun.filter(_IS_UNFINISHED), numbered))
