"""Lists what a plan asks of each crew."""

import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.crews import CrewWork
from ...solver.core.plan import Plan
from ...solver.core.setters import calls_of
from ..numbering import name_of
from .problem import Planning


def crew_work(planning: Planning, plan: Plan) -> pl.DataFrame:
    """`results.crew_work`."""
    if not planning.problem.has_crews:
        return empty(CrewWork)
    columns = {name: plan.operations[name].astype("int64") for name in ("order", "machine", "start")}
    calls = calls_of(planning.problem, plan)
    planned = (
        pl.DataFrame(columns | {name: calls[name].astype("int64") for name in ("seconds", "end", "wait")})
        .filter(pl.col("seconds") > 0)
        .select(
            machine_id=name_of("machine", planning.machine_ids),
            order_id=name_of("order", planning.order_ids),
            start=planning.time("start"),
            end=planning.time("end"),
            setter_wait_hours=pl.col("wait") / 3600,
        )
    )
    paused = planning.begun.with_columns(end="changeover_end").drop_nulls("end").select(planned.columns)
    work = planning.crew_machines.join(pl.concat([paused, planned]), on="machine_id")
    return work.select(empty(CrewWork).columns).sort("crew", "start", "machine_id")
