"""Turns the solvers' plans and traces into tables."""

from datetime import timedelta

import polars as pl

from ...schemas.errors import InputError
from ...schemas.inputs import empty
from ...schemas.results.planning import SearchTrace
from ...schemas.settings import Settings
from ...solver.core.just_in_time import delay_drawing
from ...solver.core.outcome import Outcome
from ...solver.core.plan import Plan, number_lots_by_start
from ...solver.core.problem import OUT_OF_SERVICE
from ...solver.sequential.anneal import TRACE_COLUMNS, Drawing
from ...sql.runner import Tables
from ..numbering import name_of
from .crew_work import crew_work
from .problem import Planning
from .problem.begun import with_running_work


def tabulate(
    planning: Planning, rivals: Tables, drawing: Drawing, sequential: Plan, outcome: Outcome, settings: Settings
) -> Tables:
    plans = {"constructive": drawing.constructive, "sequential": sequential}
    if settings.just_in_time:
        plans["searched"] = outcome.plan
    plans["final"] = as_released(planning, outcome.plan, settings)
    frames = {**rivals, **{name: plan_frame(planning, plan) for name, plan in plans.items()}}
    columns = frames["final"].columns
    return {
        "results.plans": pl.concat(
            frame.select(pl.lit(name).alias("plan"), *columns) for name, frame in frames.items()
        ),
        "results.crew_work": crew_work(planning, plans["final"]),
        "results.annealing_trace": _annealing_trace(drawing),
        "results.search_trace": _search_trace(outcome),
    }


def cut_off_routings(tables: Tables, planning: Planning, plan: Plan) -> pl.DataFrame:
    """Those that the plan's machines go out of service under. Drawings go first, as their lots wait in vain."""
    lost = plan.operations[plan.operations["end"] > OUT_OF_SERVICE]
    lost = drawings if len(drawings := lost[lost["lot"] == 0]) else lost
    pairs = pl.DataFrame({name: lost[name].astype("int64") for name in ("order", "machine")}).select(
        order_id=name_of("order", planning.order_ids), machine_id=name_of("machine", planning.machine_ids)
    )
    return pairs.unique(maintain_order=True).join(tables["derived.last_routings"], on=pairs.columns, how="semi")


def as_released(planning: Planning, plan: Plan, settings: Settings) -> Plan:
    """A solver's plan as the floor gets it."""
    if len(cut_off := plan.operations[plan.operations["end"] > OUT_OF_SERVICE]):
        first = cut_off[cut_off["start"].argmin()]
        order_id, machine_id = planning.order_ids[first["order"]], planning.machine_ids[first["machine"]]
        raise InputError(
            f"No plan was found in which order {order_id} ever ends on {machine_id}. "
            "Check that machine's stops and changeovers, and the order's hours."
        )
    if settings.just_in_time:
        plan = delay_drawing(planning.problem, number_lots_by_start(plan), round(settings.buffer_hours * 3600))
    days = timedelta(seconds=int(plan.operations["end"].max(initial=0))).days + 1
    if settings.shifts and days > settings.calendar_days:
        raise InputError(
            f"The plan runs for {days} days or more, but the shifts are laid out for {settings.calendar_days}. "
            "Raise `calendar_days`, or check the shifts for a machine that hardly works"
            f"{', or never while its crew does' * planning.problem.has_crews}."
        )
    return plan


def final_plan(tables: Tables) -> pl.DataFrame:
    return tables["results.plans"].filter(plan="final").drop("plan")


def plan_frame(planning: Planning, plan: Plan) -> pl.DataFrame:
    operations = number_lots_by_start(plan).operations
    columns = {name: operations[name].astype("int64") for name in ("order", "lot", "machine", "start", "end")}
    spool_types = planning.problem.combinations["spool_type"][plan.choice[operations["order"]]]
    planned = pl.DataFrame({**columns, "spool_type": spool_types}).select(
        name_of("order", planning.order_ids).alias("order_id"),
        (1 + (pl.col("lot") > 0).cast(pl.Int64)).alias("stage"),
        pl.col("lot").clip(1),
        name_of("machine", planning.machine_ids).alias("machine_id"),
        planning.time("start"),
        planning.time("end"),
        name_of("spool_type", planning.spool_types),
    )
    return with_running_work(planned, planning.begun).sort("stage", "machine_id", "start")


def _annealing_trace(drawing: Drawing) -> pl.DataFrame:
    trace = pl.DataFrame(drawing.trace, schema=TRACE_COLUMNS, orient="row")
    terms = TRACE_COLUMNS[2:]
    return trace.select(
        pl.col("iteration").cast(pl.Int64), "temperature", pl.sum_horizontal(terms).alias("objective"), *terms
    )


def _search_trace(outcome: Outcome) -> pl.DataFrame:
    rows = [point._asdict() | point.amounts._asdict() for point in outcome.trace]
    return pl.DataFrame(rows, empty(SearchTrace).schema)
