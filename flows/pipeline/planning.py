"""The steps from a snapshot to an audited, measured plan, which every flow shares. Nothing here writes a file."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import polars as pl

from ...schemas.settings import Settings
from ...solver.core.measures import cost_of
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...solver.due_date import plan_by_due_date
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks.audit import Verdict
from ...tasks.in_force.edits import with_overtime
from ...tasks.solve.goal import Brief, is_replan
from ...tasks.solve.kernels import start_compiling_the_search
from ...tasks.solve.tabulate import cut_off_routings
from . import steps
from .history import last_files
from .record import describe_run

_SEEDS = 2**31
_NOT_STORED = ("valid.", "in_force.")
Solve = Callable[[Brief], Outcome]
"""Stands in for the solver that the settings name."""


def read_snapshot(
    source: str, settings: Settings, into: RunDatabase | None = None, db: Path | None = None
) -> RunDatabase:
    """The raw and validated tables. `into` takes them as they come, and so has the findings even if they stop the run.

    With the warehouse `db`, a table is also compared with that of the plan in force.
    """
    tables = RunDatabase() if into is None else into
    steps.extract_snapshot(tables, source, settings)
    steps.validate_data(tables, settings, db and last_files(db))
    steps.refuse_bad_data(tables, settings)
    return tables


def plan_week(inputs: Tables, settings: Settings, solve: Solve | None = None) -> RunDatabase:
    """Validated tables in, and all of a run's tables out, in a new database in memory."""
    plan_in_place(tables := RunDatabase(inputs), settings, solve=solve)
    return tables


def plan_in_place(
    tables: RunDatabase, settings: Settings, watch: Watch | None = None, solve: Solve | None = None
) -> Verdict:
    """Add the derived tables, the results and the KPIs to `tables`."""
    settings = with_overtime(settings.for_a_replan() if is_replan(tables) else settings, tables)
    if settings.solver == "joint":
        start_compiling_the_search()
    steps.derive(tables, settings)
    planning = steps.frame_problem(tables, settings)
    brief = steps.set_goal(tables, planning, settings)
    drawing = steps.plan_drawing(planning, settings)
    sequential = steps.plan_bunching(planning, drawing)
    bounding = steps.bound_cost.submit(brief, settings)
    outcome = solve(brief) if solve else _solve(tables, brief, sequential, settings, watch)
    tables |= _with_solver_bound(bounding.result(), outcome, settings)
    if (cut_off := cut_off_routings(tables, planning, outcome.plan)).height:
        # Only a plan shows what changeovers and other work leave of a machine's last hours.
        tables["derived.cut_off_routings"] = pl.concat([tables["derived.cut_off_routings"], cut_off])
        return plan_in_place(tables, settings, watch, solve)
    steps.tabulate_plans(tables, brief, drawing, sequential, outcome, settings)
    verdict = steps.audit_plan(tables, settings)
    steps.forecast_floor(tables, brief, outcome, settings)
    steps.measure_kpis(tables)
    steps.explain_lateness(tables)
    steps.check_aims(tables, outcome, settings)
    for name in tables:
        if name.startswith(_NOT_STORED):
            del tables[name]
    search = {"status": outcome.status, "iterations": outcome.iterations, "search_seconds": outcome.seconds}
    tables |= describe_run(tables, settings, "plan", **search)
    return verdict


def _solve(tables: RunDatabase, brief: Brief, start: Plan, settings: Settings, watch: Watch | None) -> Outcome:
    match settings.solver:
        case "sequential":
            return unimproved(brief, start)
        case "due_date":
            return unimproved(brief, plan_by_due_date(brief.planning.problem))
        case "exact":
            return steps.solve_exact(brief, start, settings, watch)
        case "period":
            return steps.solve_period(tables, brief, start, settings, watch)
        case "joint" if settings.searches == 1 and not settings.dask_address:
            return steps.improve_plan(brief, start, settings, watch)
        case "joint":
            return _best_search(brief, start, settings, watch)


def _best_search(brief: Brief, start: Plan, settings: Settings, watch: Watch | None) -> Outcome:
    """Ctrl-C settles for the searches that have finished, and on this machine the one that is running."""
    seeds = ((settings.seed + offset) % _SEEDS for offset in range(settings.searches))
    jobs = {f"Search with seed {seed}": (brief, start, settings.model_copy(update={"seed": seed})) for seed in seeds}
    finished: dict[str, Outcome] = {}
    interrupted = False
    try:
        with closing(steps.improve_plan.map(jobs, settings.dask_address)) as searches:
            for name, outcome in searches:
                finished[name] = outcome
                stop = watch and watch(len(finished) / len(jobs), min(each.cost for each in finished.values()))
                if interrupted := outcome.status == "interrupted" or bool(stop):
                    break
    except KeyboardInterrupt:
        interrupted = True
    # In the jobs' order, so that a tie does not depend on which worker was quicker.
    outcomes = [finished[name] for name in jobs if name in finished]
    return steps.keep_best(outcomes or [unimproved(brief, start)], interrupted)


def unimproved(brief: Brief, plan: Plan) -> Outcome:
    return Outcome(plan, cost_of(brief.planning.problem, plan), "feasible")


def _with_solver_bound(bounds: Tables, outcome: Outcome, settings: Settings) -> Tables:
    if outcome.bound is None:
        return bounds
    proven = pl.DataFrame({"method": [settings.solver], "lower_bound": [float(outcome.bound)]})
    return {**bounds, "results.bounds": pl.concat([bounds["results.bounds"], proven])}
