"""The flow behind `wireplan tune`: four sweeps in turn, each with its trials side by side."""

from pathlib import Path
from typing import NamedTuple

import polars as pl

from ..schemas.settings import Settings
from ..schemas.settings.tune import SWEPT
from ..sql.runner import Tables
from ..tasks.solve.goal import Brief
from ..tasks.solve.improve import worker_count
from ..tasks.solve.problem import Planning
from ..tasks.studies import tune
from .pipeline import steps
from .pipeline.planning import read_snapshot
from .pipeline.record import attempting, describe_run
from .run import snapshot_name
from .runtime.engine import flow, log, task


class Tuned(NamedTuple):
    tables: Tables
    page: Path
    unpublished: str | None
    """Why the run is only kept, if it is."""


@flow(name="Tune the annealing", flow_run_name=lambda _, source: snapshot_name(source))
def tune_annealing(settings: Settings, source: str) -> Tuned:
    settings = settings.model_copy(update={"solver": "sequential"})
    with attempting(source, settings) as attempt:
        inputs = read_snapshot(source, settings, attempt.tables)
        steps.derive(inputs, settings)
        planning = steps.frame_problem(inputs, settings)
        # So that no trial's time includes loading the compiled code.
        steps.plan_drawing(planning, settings)
        tables = {}
        for parameter in SWEPT:
            jobs = {
                name: (planning, own, parameter) for name, own in tune.sweep_jobs(settings, parameter, tables).items()
            }
            trials = dict(run_trial.map(jobs, settings.dask_address, threads=worker_count(settings)))
            tables = choose_value([trials[name] for name in jobs], tables)
        tables |= measure_gain(inputs, steps.set_goal(inputs, planning, settings), tables, settings)
    tables |= describe_run(inputs, settings, "tuning", snapshot=attempt.snapshot)
    unpublished = steps.load_warehouse(tables, settings.db)
    return Tuned(tables, plot_convergence(tables, settings.out), unpublished)


@task(name="Choose the best value")
def choose_value(trials: list[Tables], earlier: Tables) -> dict[str, pl.DataFrame]:
    tables = dict(tune.tabulate_sweep(trials, earlier))
    log.info("Chose %s = %g.", *tune.chosen_values(tables).popitem())
    return tables


@task(name="Anneal with one value and seed", after=[choose_value])
def run_trial(planning: Planning, settings: Settings, parameter: str) -> Tables:
    trial = tune.run_trial(planning, settings, parameter)
    log.info(f"The least objective is {trial['results.tuning_trials']['least_objective'].item():,.0f}.")
    return trial


@task(name="Measure what tuning gains", after=[choose_value])
def measure_gain(inputs: Tables, brief: Brief, sweeps: Tables, settings: Settings) -> Tables:
    scorecard = tune.tabulate_scorecard(inputs, brief, sweeps, settings)
    log.info("Measured the plan with and without the chosen values.")
    return scorecard


@task(name="Plot the convergence", retries=3)
def plot_convergence(tables: Tables, out: Path) -> Path:
    page = tune.write_tuning_page(tables, out)
    log.info("Wrote %s.", page)
    return page
