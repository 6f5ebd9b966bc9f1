"""One sweep: its trials, and the value that wins it."""

import time
from collections.abc import Iterable, Mapping

import polars as pl

from ....schemas.settings import Settings
from ....schemas.settings.tune import SWEPT
from ....solver.core.measures import cost_of
from ....solver.sequential.anneal import TRACE_COLUMNS
from ....solver.sequential.objective import Objective
from ....sql.runner import Tables
from ...solve.problem import Planning
from ...solve.sequential import plan_bunching, plan_drawing

TRIALS, TRACE = "results.tuning_trials", "results.tuning_trace"
_SEEDS = 2**31


def sweep_jobs(settings: Settings, parameter: str, earlier: Tables) -> dict[str, Settings]:
    """The settings of each trial, by its name. The winners of the `earlier` sweeps stay fixed."""
    fixed = {name: getattr(settings.tune, name)[0] for name in SWEPT} | chosen_values(earlier)
    return {
        f"{parameter} = {value}, seed {trial.seed}": trial
        for value in getattr(settings.tune, parameter)
        for trial in with_each_seed(settings, fixed | {parameter: value})
    }


def with_each_seed(settings: Settings, values: Mapping[str, float]) -> list[Settings]:
    """With these values in `[sequential]`."""
    sequential = settings.sequential.model_copy(update=values)
    seeds = ((settings.seed + offset) % _SEEDS for offset in range(settings.tune.seeds))
    return [settings.model_copy(update={"seed": seed, "sequential": sequential}) for seed in seeds]


def run_trial(planning: Planning, settings: Settings, parameter: str) -> Tables:
    values = {name: getattr(settings.sequential, name) for name in SWEPT}
    key = {"parameter": parameter, "value": float(values[parameter]), "seed": settings.seed}
    began = time.thread_time()
    drawing = plan_drawing(planning, settings)
    seconds = time.thread_time() - began
    trace = pl.DataFrame(drawing.trace, schema=TRACE_COLUMNS, orient="row").select(
        pl.col("iteration").cast(pl.Int64), objective=pl.sum_horizontal(Objective._fields)
    )
    results = {
        "least_objective": trace["objective"].min(),
        "cost": cost_of(planning.problem, plan_bunching(planning, drawing)),
        "annealing_seconds": seconds,
    }
    trial = pl.DataFrame([key | values | results]).cast({"temperature": pl.Float64, "cooling_ratio": pl.Float64})
    return {TRIALS: trial, TRACE: trial.select(*key).join(trace, how="cross")}


def tabulate_sweep(trials: Iterable[Tables], earlier: Tables) -> Tables:
    """The `earlier` sweeps' tables with this one's added. Of values that tie, the one listed first wins."""
    rows, traces = zip(*((trial[TRIALS], trial[TRACE]) for trial in trials), strict=True)
    mean = pl.col("least_objective").mean().over("value")
    sweep = pl.concat(rows).with_columns(chosen=pl.col("value") == pl.col("value").get(mean.arg_min()))
    tables = {TRIALS: sweep, TRACE: pl.concat(traces)}
    return {name: pl.concat([earlier[name], frame]) if name in earlier else frame for name, frame in tables.items()}


def chosen_values(tables: Tables) -> dict[str, float]:
    chosen = tables[TRIALS].filter("chosen").to_dicts() if TRIALS in tables else []
    return {trial["parameter"]: trial[trial["parameter"]] for trial in chosen}


def means_by_value(tables: Tables) -> pl.DataFrame:
    """One row for each value of each sweep, over its seeds."""
    means = (
        tables[TRIALS]
        .group_by("parameter", "value", "chosen")
        .agg(
            pl.col("least_objective", "cost", "annealing_seconds").mean(),
            objective_deviation=pl.col("least_objective").std().fill_null(0),
        )
    )
    return means.sort(pl.col("parameter").cast(pl.Enum(SWEPT)), "value")
