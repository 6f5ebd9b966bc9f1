"""Hands the sequential plan to the solver that the settings name."""

from contextlib import closing

import polars as pl

from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan, cost_of
from ...sql.runner import Tables
from ...tasks.solve.problem import Planning
from ..runtime.engine import as_finished
from . import steps

_SEEDS = 2**31


def solve(planning: Planning, start: Plan, settings: Settings, watch: Watch | None) -> tuple[Outcome, Tables]:
    """The outcome, and the tables that only this solver makes."""
    match settings.solver:
        case "sequential":
            return Outcome(start, cost_of(planning.problem, start), "feasible"), {}
        case "exact":
            return steps.solve_exact(planning, start, settings, watch), {}
        case "period":
            return steps.solve_period(planning, start, settings, watch)
        case "joint" if settings.searches == 1 and not settings.dask_address:
            return steps.improve(planning, start, settings, watch), {}
        case "joint":
            return _best_search(planning, start, settings, watch), {}


def with_solver_bound(bounds: Tables, outcome: Outcome, settings: Settings) -> Tables:
    if outcome.bound is None:
        return bounds
    proven = pl.DataFrame({"method": [settings.solver], "lower_bound": [float(outcome.bound)]})
    return bounds | {"results.bounds": pl.concat([bounds["results.bounds"], proven])}


def _best_search(planning: Planning, start: Plan, settings: Settings, watch: Watch | None) -> Outcome:
    """Ctrl-C settles for the searches that have finished, and on this machine the one that is running."""
    seeds = ((settings.seed + offset) % _SEEDS for offset in range(settings.searches))
    jobs = {f"Search with seed {seed}": (planning, start, settings.model_copy(update={"seed": seed})) for seed in seeds}
    finished: dict[str, Outcome] = {}
    interrupted = False
    try:
        with closing(as_finished(steps.improve, jobs, settings)) as searches:
            for name, outcome in searches:
                finished[name] = outcome
                stop = watch and watch(len(finished) / len(jobs), min(each.cost for each in finished.values()))
                if interrupted := outcome.status == "interrupted" or bool(stop):
                    break
    except KeyboardInterrupt:
        interrupted = True
    # In the jobs' order, so that a tie does not depend on which worker was quicker.
    outcomes = [finished[name] for name in jobs if name in finished]
    unimproved = Outcome(start, cost_of(planning.problem, start), "feasible")
    best = min(outcomes, key=lambda outcome: outcome.cost, default=unimproved)
    return best._replace(
        status="interrupted" if interrupted else best.status,
        iterations=sum(outcome.iterations for outcome in outcomes),
    )
