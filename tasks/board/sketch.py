"""A moved plan as tables, to show until a whole run has been made of it."""

import polars as pl

from ...solver.core.measures import HOUR, ends_of
from ...solver.core.plan import steps_of
from ...sql.runner import Tables
from ..solve.tabulate import plan_frame
from .bench import Bench
from .preview import Key

KEY = list(Key._fields)
FORECAST = ("on_time_chance", "likely_end", "risk", "risk_machine_id", "sales_date")
OF_A_PLACE = ("changeover_cost", "changeover_causes", "setter_wait_hours", "moved", "from_location", "operation_kg")


def sketch(bench: Bench, run: Tables) -> dict[str, pl.DataFrame]:
    """The tables of `run` that the bench's plan changes. What only a run can tell is blank wherever it may be stale."""
    plan = plan_frame(bench.shop.planning, bench.plan)
    amounts = pl.col("term").replace_strict(bench.standing.amounts, default=pl.col("amount"))
    orders = _orders(bench, plan, run["results.orders"])
    unmoved = orders.join(run["results.orders"], on=["order_id", "end"], how="semi")
    return {
        "results.plans": pl.concat(
            [run["results.plans"].filter(pl.col("plan") != "final"), plan.with_columns(plan=pl.lit("final"))],
            how="diagonal",
        ),
        "results.operations": _operations(bench, plan, run["results.operations"]),
        "results.orders": orders,
        "results.delays": run["results.delays"].join(unmoved, on="order_id", how="semi"),
        "kpi.costs": run["kpi.costs"].filter(plan="final").with_columns(amount=amounts),
    }


def _operations(bench: Bench, plan: pl.DataFrame, old: pl.DataFrame) -> pl.DataFrame:
    planning, operations = bench.shop.planning, bench.plan.operations
    changeovers = pl.DataFrame(
        {
            "machine_id": pl.Series(planning.machine_ids).gather(operations["machine"]),
            "start": operations["start"],
            "new_changeover_hours": steps_of(planning.problem, bench.plan)["changeover_seconds"] / HOUR,
        }
    ).with_columns(planning.time("start"))
    rows = plan.join(old, on=KEY, how="left", suffix="_before").join(changeovers, ["machine_id", "start"], "left")
    stays = pl.all_horizontal(pl.col(name) == pl.col(f"{name}_before") for name in ("machine_id", "start", "end"))
    return rows.with_columns(
        pl.when(stays).then(pl.col(OF_A_PLACE)),
        pl.col("diameter_mm").max().over("order_id"),
        changeover_hours=pl.coalesce("new_changeover_hours", "changeover_hours"),
    ).select(old.columns)


def _orders(bench: Bench, plan: pl.DataFrame, old: pl.DataFrame) -> pl.DataFrame:
    planning, is_drawing = bench.shop.planning, pl.col("stage") == 1
    ways = plan.group_by("order_id").agg(
        drawing_machine_id=pl.col("machine_id").filter(is_drawing).first(),
        lots=pl.col("lot").filter(~is_drawing & pl.col("order_id").is_in(list(bench.shop.lots_begun)).not_()).max(),
        spool_type=pl.max("spool_type"),
    )
    new = bench.standing.orders.with_columns(end=ends_of(planning.problem, bench.plan)).join(ways, "order_id")
    status = pl.when(pl.col("late_hours") > 0).then(pl.lit("late")).otherwise(pl.lit("on_time"))
    is_planned = pl.col("status").is_in(["on_time", "late"])
    planned = old.filter(is_planned).with_columns(end_before="end")
    planned = planned.update(new.with_columns(planning.time("end"), status=status), on="order_id")
    planned = planned.with_columns(pl.when(pl.col("end") == pl.col("end_before")).then(pl.col(FORECAST)))
    return pl.concat([planned.drop("end_before"), old.filter(~is_planned)])
