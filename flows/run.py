"""The flow behind `wireplan run`: a snapshot in, a published plan and its files out."""

from concurrent.futures import Future
from pathlib import Path
from typing import NamedTuple

from ..schemas.errors import WireplanError
from ..schemas.settings import Settings
from ..sql.runner import Tables
from ..tasks.audit import Verdict
from ..tasks.extract import is_database, without_password
from ..tasks.measure.thresholds import bound_faults, passed_thresholds
from ..tasks.report.files import remove_leftovers
from ..tasks.solve.goal import is_replan
from .console.progress import search_progress
from .console.terminal import explain
from .pipeline import steps
from .pipeline.history import last_files, last_week
from .pipeline.planning import plan_in_place, read_snapshot
from .pipeline.record import Attempt, attempting, describe_run
from .runtime import monitor
from .runtime.engine import flow


class Finished(NamedTuple):
    tables: Tables
    verdict: Verdict
    files: list[Path]
    unpublished: str | None
    """Why the run is only kept, if it is."""
    alerts: list[str]
    """The KPIs that are past their thresholds, or cannot be true."""


def snapshot_name(source: str) -> str:
    return without_password(source) if is_database(source) else Path(source).resolve().name


@flow(name="Plan a snapshot", flow_run_name=lambda _, source, plan_file=None: snapshot_name(source))
def plan_snapshot(settings: Settings, source: str, plan_file: Path | None = None) -> Finished:
    with attempting(source, settings) as attempt:
        read_snapshot(source, settings, attempt.tables, last_files(settings.db))
        verdict = make_plan(attempt, settings, settings.from_run, plan_file)
    return deliver(attempt.tables, verdict, settings)


def make_plan(attempt: Attempt, settings: Settings, from_run: str | None, plan_file: Path | None = None) -> Verdict:
    """Plan the attempt's clean tables, from the plan in force: the snapshot's, an earlier run's or the planner's."""
    tables, base_run_id = attempt.tables, None
    if from_run:
        earlier = steps.read_earlier_run(settings.db, from_run)
        base_run_id = earlier["results.runs"]["run_id"].item()
        steps.carry_over_plan(tables, earlier)
    if plan_file:
        steps.adopt_plan(tables, plan_file, settings)
    settings = settings.for_a_replan() if is_replan(tables) else settings
    with search_progress() as watch:
        verdict = plan_in_place(tables, settings, watch)
    tables |= describe_run(tables, settings, "plan", snapshot=attempt.snapshot, base_run_id=base_run_id)
    return verdict


def deliver(tables: Tables, verdict: Verdict, settings: Settings) -> Finished:
    """Store the run and write its files, side by side, and tell those who watch."""
    monitor.show_results(tables, lambda: last_week(settings.db, tables))
    loading = steps.load_warehouse.submit(tables, settings.db)
    try:
        files = steps.write_files(tables, settings.out)
    except (OSError, WireplanError) as error:
        _await_load(loading, settings)
        run_id = tables["results.runs"]["run_id"].item()
        raise WireplanError(
            f"{explain(error)}\nThe run is stored. When that is mended, `wireplan report {run_id}` writes its files."
        ) from None
    remove_leftovers(files, tables["results.runs"]["started_utc"].item())
    unpublished = _await_load(loading, settings)
    alerts = [*bound_faults(tables), *passed_thresholds(tables, settings.notify)]
    monitor.alert(settings, [unpublished, *alerts] if unpublished else alerts)
    return Finished(tables, verdict, files, unpublished, alerts)


def _await_load(loading: Future[str | None], settings: Settings) -> str | None:
    try:
        return loading.result()
    except OSError as error:
        raise WireplanError(
            f"The run could not be stored beside {settings.db}: {explain(error)}\n"
            f"Earlier runs are unharmed, and any files that could be written are in {settings.out}."
        ) from None
