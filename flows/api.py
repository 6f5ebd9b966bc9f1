"""wireplan's public Python API. Every other module is private, and may change in any release."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from ..schemas.errors import InputError, WireplanError
from ..schemas.settings import Settings
from ..sql.database import RunDatabase
from ..sql.runner import Tables
from ..tasks.extract import extract_frames, frame_of
from ..tasks.measure.thresholds import bound_faults
from ..tasks.measure.warnings import plan_warnings
from ..tasks.solve.tabulate import final_plan
from ..tasks.validate import enforce, validate
from .pipeline.planning import plan_in_place
from .run import plan_snapshot
from .score import score_plan

__all__ = ["InputError", "Result", "Score", "Settings", "WireplanError", "plan", "score", "solve"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """An audited plan."""

    plan: pl.DataFrame
    """The rows and columns of plan.csv."""
    cost: float
    lower_bound: float
    tables: Mapping[str, pl.DataFrame]
    """The run's tables by their names in the warehouse, such as `results.orders`."""
    run_id: str | None
    """None if the run was not stored."""
    warnings: tuple[str, ...]
    """What needs attention, such as an order set aside, a limit that is not met or an unpublished run."""


@dataclass(frozen=True, kw_only=True)
class Score:
    """What the audit says of a plan."""

    broken: tuple[str, ...]
    """Each broken rule, in plain words."""
    cost: float
    costs: Mapping[str, float]
    """By term."""
    late_orders: int


def plan(snapshot: str | Path, settings: Settings | None = None) -> Result:
    """Like `wireplan run`: plan a snapshot, store the run in `settings.db` and write its files to `settings.out`."""
    finished = plan_snapshot(settings or Settings(), str(snapshot))
    warnings = tuple(filter(None, [*finished.alerts, *plan_warnings(finished.tables), finished.unpublished]))
    return _result(finished.tables, finished.tables["results.runs"]["run_id"].item(), warnings)


def solve(frames: Mapping[str, Any], settings: Settings | None = None) -> Result:
    """Plan a snapshot that is given as a frame for each table. Nothing is stored, and no server starts."""
    settings = settings or Settings()
    tables = RunDatabase(extract_frames(frames, settings))
    tables |= validate(tables, settings)
    enforce(tables, settings)
    plan_in_place(tables, settings)
    unread = ["`solve` reads no warehouse, so `from_run` has no effect. Use `plan`."] * bool(settings.from_run)
    return _result(tables, None, (*unread, *bound_faults(tables), *plan_warnings(tables)))


def score(snapshot: str | Path | Mapping[str, Any], plan: Any = None, settings: Settings | None = None) -> Score:
    """Like `wireplan score`: audit and price a plan, or else the snapshot's `current_plan`. Each may be in frames."""
    if plan is not None:
        plan = Path(plan) if isinstance(plan, str | PathLike) else frame_of(plan, "The plan")
    source = snapshot if isinstance(snapshot, Mapping) else str(snapshot)
    verdict = score_plan(source, plan, settings or Settings()).verdict
    broken = tuple(breach.message for breach in verdict.breaches)
    return Score(broken=broken, cost=verdict.cost, costs=verdict.costs, late_orders=verdict.late_orders)


def _result(tables: Tables, run_id: str | None, warnings: tuple[str, ...]) -> Result:
    cost, lower_bound = tables["kpi.summary"].select("cost", "lower_bound").row(0)
    set_aside = tables["results.set_aside_orders"]["order_id", "reason"].rows()
    warnings += tuple(
        f"Order {order_id or 'with no id'} is set aside, and not planned: {why}" for order_id, why in set_aside
    )
    return Result(
        plan=final_plan(tables), cost=cost, lower_bound=lower_bound, tables=tables, run_id=run_id, warnings=warnings
    )
