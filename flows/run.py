"""The flow behind `wireplan run`: a snapshot in, a published plan and its files out."""

from pathlib import Path

from ..schemas.errors import WireplanError
from ..schemas.passwords import is_database, without_password
from ..schemas.results.runs import Kind
from ..schemas.settings import Settings
from ..sql.runner import Tables
from ..tasks.audit import Verdict
from ..tasks.load import damaged_runs
from ..tasks.measure.thresholds import bound_faults, passed_thresholds
from ..tasks.measure.warnings import plan_warnings
from ..tasks.solve.goal import is_replan
from .console.progress import search_progress
from .pipeline import steps
from .pipeline.delivery import put_in_force
from .pipeline.history import breaks_with_the_past, last_week, later_plan
from .pipeline.inheritance import is_outdated, lost_edits, lost_shifts, run_to_carry
from .pipeline.planning import plan_in_place, read_snapshot
from .pipeline.record import Attempt, attempting, describe_run
from .pipeline.results import Finished
from .runtime import monitor
from .runtime.engine import flow, in_background, tracker
from .runtime.notify import herald

ALERTS_TOLD = 12
"""Chat tools refuse a long message."""


def snapshot_name(source: str) -> str:
    return without_password(source) if is_database(source) else Path(source).resolve().name


@flow(name="Plan a snapshot", flow_run_name=lambda _, source, plan_file=None, draft=False: snapshot_name(source))
def plan_snapshot(settings: Settings, source: str, plan_file: Path | None = None, draft: bool = False) -> Finished:
    with attempting(source, settings) as attempt:
        read_snapshot(source, settings, attempt.tables, settings.db)
        if signs := breaks_with_the_past(attempt.tables, settings):
            attempt.warnings.append(f"Check that the snapshot is this plant today: {'; '.join(signs)}.")
        from_run = run_to_carry(settings, plan_file)
        verdict = make_plan(attempt, settings, from_run, plan_file, "draft" if draft else "plan")
    return _store_draft(attempt, verdict, settings) if draft else deliver(attempt, verdict, settings)


def make_plan(
    attempt: Attempt, settings: Settings, from_run: str | None, plan_file: Path | None = None, kind: Kind = "plan"
) -> Verdict:
    """Plan the attempt's clean tables, from the plan in force: the snapshot's, an earlier run's or the planner's."""
    tables, base_run_id = attempt.tables, None
    if from_run:
        earlier = steps.read_earlier_run(settings.db, from_run)
        base_run_id = earlier["results.runs"]["run_id"].item()
        steps.carry_over_plan(tables, earlier, settings)
        attempt.warnings += lost_shifts(earlier, settings)
    if plan_file:
        steps.read_plan_file(tables, plan_file, settings, is_outdated(plan_file, base_run_id, settings.db))
    settings = settings.for_a_replan() if is_replan(tables) else settings
    with search_progress() as watch:
        verdict = plan_in_place(tables, settings, watch)
    tables |= describe_run(tables, settings, kind, snapshot=attempt.snapshot, base_run_id=base_run_id)
    attempt.warnings += lost_edits(tables, settings.db)
    return verdict


def _store_draft(attempt: Attempt, verdict: Verdict, settings: Settings) -> Finished:
    """Nothing is delivered, and nobody is told."""
    tables = attempt.tables
    unpublished = steps.load_warehouse(tables, settings.db)
    files = steps.write_draft(tables, settings.out)
    return Finished(tables, verdict, files, unpublished, [*bound_faults(tables), *attempt.warnings])


def deliver(attempt: Attempt, verdict: Verdict, settings: Settings) -> Finished:
    """Put the plan in force, and tell those who watch."""
    tables = attempt.tables
    replay = _replay_warning(tables, settings.db)
    # Read before publishing begins: closing the warehouse in one thread would drop another's lock on it.
    earlier = last_week(settings.db, tables) if tracker.get() else None
    showing = in_background(lambda: monitor.show_results(tables, earlier))
    try:
        unpublished, reconciled = put_in_force(tables, settings)
    finally:
        showing.result()
    alerts = [*bound_faults(tables), *passed_thresholds(tables, settings.notify)]
    alerts += filter(None, [replay, *reconciled.warnings, *attempt.warnings, *damaged_runs(settings.db)])
    to_tell = list(filter(None, [unpublished, *alerts, *plan_warnings(tables)]))
    if "files" in reconciled.faults:  # The plan is in force all the same, and no retry repeats its warnings.
        raise WireplanError("\n".join(dict.fromkeys([*reconciled.warnings, *to_tell[:ALERTS_TOLD]])))
    tell_outcome(_headline(tables), to_tell, settings)
    return Finished(tables, verdict, reconciled.files, unpublished, alerts)


def tell_outcome(headline: str, alerts: list[str], settings: Settings) -> None:
    if alerts:
        more = [f"And {len(alerts) - ALERTS_TOLD:,} more, in report.html."] if alerts[ALERTS_TOLD:] else []
        monitor.alert([*alerts[:ALERTS_TOLD], *more, headline])
    elif settings.notify.on_success:
        herald().tell("is planned", headline)


def _headline(tables: Tables) -> str:
    return (
        "Run {run_id} planned {planned_orders:,} of {read_orders:,} orders from {as_of:%Y-%m-%d %H:%M}: "
        "{late_orders:,} late, {set_aside_orders:,} set aside, at a cost of {cost:,.0f}."
    ).format_map(tables["kpi.summary"].row(0, named=True) | tables["results.runs"].row(0, named=True))


def _replay_warning(tables: Tables, db: Path) -> str | None:
    if not (later := later_plan(tables, db)):
        return None
    run_id, as_of = tables["results.runs"].select("run_id", "as_of").row(0)
    return (
        f"This plan is as of {as_of:%Y-%m-%d %H:%M}, and replaces a later one as the latest: run {later['run_id']}, "
        f"as of {later['as_of']:%Y-%m-%d %H:%M}. `wireplan withdraw {run_id}` puts that one back in force."
    )
