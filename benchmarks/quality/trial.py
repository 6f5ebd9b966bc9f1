"""One method on one snapshot."""

import json
import resource
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from wireplan.flows.pipeline import steps
from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.flows.run import plan_snapshot
from wireplan.flows.runtime.clock import new_clock
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.sql.runner import Tables
from wireplan.tasks.samples.synthetic import PlantOptions, write_snapshot
from wireplan.tasks.solve.goal import Brief

RIVALS = ("CP-SAT", "PyJobShop")


@dataclass(frozen=True)
class Trial:
    snapshot: Path
    method: str
    """One of our solvers, or of RIVALS."""
    seconds: float
    settings: dict[str, Any] = field(default_factory=dict)
    publish: bool = False
    """Also load a warehouse and write the plan's files, as `wireplan run` does."""


class Result(NamedTuple):
    status: str
    cost: float | None = None
    sequential_cost: float = 0.0
    bound: float = 0.0
    bound_seconds: float = 0.0
    iterations: int = 0
    search_seconds: float = 0.0
    other_seconds: float = 0.0
    peak_mb: float = 0.0
    """Of the process so far."""
    trace: tuple[tuple[float, float], ...] = ()
    """Seconds, and the best cost by then."""


def run_trial(trial: Trial) -> Result:
    solver = "sequential" if trial.method in RIVALS else trial.method
    settings = Settings(solver=solver, seconds=trial.seconds, untracked=True, **trial.settings)  # pyright: ignore
    try:
        result = _run_rival(trial, settings) if trial.method in RIVALS else _run_ours(trial, settings)
    except InputError as error:
        if "too large" not in str(error):
            raise
        result = Result("refused")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result._replace(peak_mb=peak / (2**20 if sys.platform == "darwin" else 2**10))


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, so that no trial pays for it."""
    with TemporaryDirectory() as folder:
        run_trial(Trial(write_snapshot(Path(folder), PlantOptions(scale=0.01)), "joint", 30, {"iterations": 100}))


def brief_of(snapshot: Path, settings: Settings) -> Brief:
    tables = read_snapshot(str(snapshot), settings)
    steps.derive(tables, settings)
    return steps.set_goal(tables, steps.frame_problem(tables, settings), settings)


def _run_ours(trial: Trial, settings: Settings) -> Result:
    """A whole run, so every cost has passed the audit."""
    began = time.perf_counter()
    with TemporaryDirectory() as folder, new_clock():
        if trial.publish:
            places = {"db": Path(folder, "bench.duckdb"), "out": Path(folder)}
            tables = plan_snapshot(settings.model_copy(update=places), str(trial.snapshot)).tables
        else:
            tables = plan_week(read_snapshot(str(trial.snapshot), settings), settings)
        return _result_of(tables, time.perf_counter() - began)


def _result_of(tables: Tables, seconds: float) -> Result:
    run, summary = (tables[name].row(0, named=True) for name in ("results.runs", "kpi.summary"))
    return Result(
        run["status"],
        summary["cost"],
        summary["sequential_cost"],
        summary["lower_bound"],
        json.loads(run["step_seconds"])[steps.bound_cost.name],
        run["iterations"],
        run["search_seconds"],
        seconds - run["search_seconds"],
        trace=tuple(tables["results.search_trace"].select("seconds", "cost").rows()),
    )


def _run_rival(trial: Trial, settings: Settings) -> Result:
    from . import rivals  # Only they need OR-Tools and PyJobShop, which would add to our own memory.

    planning = brief_of(trial.snapshot, settings).planning
    began = time.perf_counter()
    cost = (rivals.plain_cp_sat if trial.method == "CP-SAT" else rivals.py_job_shop)(planning, settings)
    return Result("no plan" if cost is None else "feasible", cost, search_seconds=time.perf_counter() - began)
