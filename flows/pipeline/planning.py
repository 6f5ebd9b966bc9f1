"""The steps from a snapshot to an audited, measured plan, which every flow shares. Nothing here writes a file."""

from typing import NamedTuple

import polars as pl

from ...schemas.settings import Settings
from ...solver.core.outcome import Watch
from ...sql.runner import Tables
from ...tasks.audit import Verdict
from ..runtime.engine import in_background
from . import steps
from .record import describe_run
from .solving import solve, with_solver_bound


class Planned(NamedTuple):
    tables: Tables
    verdict: Verdict


def read_snapshot(
    source: str, settings: Settings, into: Tables | None = None, previous_files: pl.DataFrame | None = None
) -> Tables:
    """The raw and clean tables. `into` takes them as they come, and so has the findings even if they stop the run."""
    tables = {} if into is None else into
    tables |= steps.extract(source, settings)
    tables |= steps.validate(tables, settings, previous_files)
    steps.enforce(tables, settings)
    return tables


def plan_week(tables: Tables, settings: Settings, watch: Watch | None = None) -> Tables:
    """Clean tables in, and all of a run's tables out."""
    return plan_in_place(dict(tables), settings, watch).tables


def plan_in_place(tables: Tables, settings: Settings, watch: Watch | None = None) -> Planned:
    """Add the derived tables, the results and the KPIs to `tables`."""
    tables |= steps.derive(tables, settings)
    steps.enforce(tables, settings)
    planning = steps.frame_problem(tables, settings)
    drawing = steps.plan_drawing(planning, settings)
    sequential = steps.plan_bunching(planning, drawing)
    bounding = in_background(steps.bound, planning, settings)
    outcome, solver_tables = solve(planning, sequential, settings, watch)
    tables |= solver_tables
    tables |= with_solver_bound(bounding.result(), outcome, settings)
    tables |= steps.tabulate(planning, drawing, sequential, outcome, settings)
    verdict = steps.audit(tables, settings)
    tables |= steps.measure(tables)
    tables |= steps.find_reasons(tables)
    search = {"status": outcome.status, "iterations": outcome.iterations, "search_seconds": outcome.seconds}
    tables |= describe_run(tables, settings, "plan", **search)
    return Planned(tables, verdict)
