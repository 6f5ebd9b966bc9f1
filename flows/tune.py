"""The flow behind `wireplan tune`: four sweeps in turn, each with its trials side by side."""

from pathlib import Path
from typing import NamedTuple

from ..schemas.settings import Settings
from ..schemas.settings.tune import SWEPT
from ..sql.runner import Tables
from ..tasks.solve.improve import worker_count
from ..tasks.studies import tune
from .pipeline import steps
from .pipeline.attempt import attempting
from .pipeline.planning import read_snapshot
from .pipeline.record import describe_run
from .run import snapshot_name
from .runtime.engine import fan_out, flow, step

run_trial = step("Anneal with one value and seed")(tune.run_trial)
tabulate_sweep = step("Choose the best value")(tune.tabulate_sweep)
write_tuning_page = step("Plot the convergence", retried=True)(tune.write_tuning_page)


class Tuned(NamedTuple):
    tables: Tables
    page: Path
    unpublished: str | None
    """Why the run is only kept, if it is."""


@flow("Tune the annealing", run_name=lambda _, source: snapshot_name(source))
def tune_annealing(settings: Settings, source: str) -> Tuned:
    settings = settings.model_copy(update={"solver": "sequential"})
    with attempting(source, settings) as attempt:
        inputs = read_snapshot(source, settings, attempt.tables)
        inputs |= steps.derive(inputs, settings)
        steps.enforce(inputs, settings)
        planning = steps.frame_problem(inputs, settings)
        # So that no trial's time includes loading the compiled code.
        steps.plan_drawing(planning, settings)
        tables: Tables = {}
        for parameter in SWEPT:
            jobs = {
                name: (planning, own, parameter) for name, own in tune.sweep_jobs(settings, parameter, tables).items()
            }
            trials = fan_out(run_trial, jobs, settings, threads=worker_count(settings))
            tables = tabulate_sweep(list(trials.values()), tables)
    tables |= describe_run(inputs, settings, "tuning", snapshot=attempt.snapshot)
    unpublished = steps.load(tables, settings.db)
    return Tuned(tables, write_tuning_page(tables, settings.out), unpublished)
