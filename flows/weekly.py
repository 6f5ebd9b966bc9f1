"""The weekly flow: find the week's snapshot, and plan it unless that has been done or it must be held back."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime

import click

from ..schemas.errors import InputError
from ..schemas.settings import Settings
from ..sql.runner import Tables
from ..tasks.extract import completeness, snapshot_hash
from ..tasks.load import LATEST, check_destinations
from .console.summary import print_summary
from .pipeline import steps
from .pipeline.delivery import reconcile, with_own_out
from .pipeline.history import breaks_with_the_past, for_comparison, later_plan, newest_run, same_run
from .pipeline.logbook import CUT_OFF, Logbook
from .pipeline.planning import read_snapshot
from .pipeline.record import Attempt, attempting, record_lost_run
from .run import deliver, make_plan, snapshot_name, tell_outcome
from .runtime import monitor
from .runtime.clock import current_clock
from .runtime.engine import flow, log, task
from .runtime.messages import printable, warn
from .runtime.stopping import is_stop

NAME = "Plan the week"


def plan_newest(settings: Settings, again: bool, accept: bool) -> None:
    check_destinations(settings.db, settings.out)
    with Logbook(settings.db).turn(current_clock().started_utc) as lost:
        if lost:
            _make_up_for(lost, settings)
        with _catching_up_on_failure(settings), attempting(_configured_source(settings), settings) as attempt:
            _find_snapshot(attempt, settings)
            read_snapshot(attempt.source, settings, attempt.tables, settings.db)
            steps.refuse_stale(attempt.tables, settings)
            if not (again or accept or lost) and (planned := _planned_already(attempt, settings)):
                _skip(planned, settings)
                return
            if not accept:
                hold_back(attempt.tables, settings)
            verdict = make_plan(attempt, settings, _from_run(settings))
        print_summary(deliver(attempt, verdict, settings), settings, as_json=False)


@flow(name=NAME, flow_run_name=lambda settings, again, accept: configured_name(settings))
def plan_newest_now(settings: Settings, again: bool, accept: bool) -> None:
    plan_newest(settings, again, accept)


@task(name="Hold back a doubtful snapshot", after=[steps.refuse_bad_data])
def hold_back(tables: Tables, settings: Settings) -> None:
    """Its plan would replace the one in force with nobody looking."""
    in_force = for_comparison(settings.db, completeness.COMPARED)
    doubts = breaks_with_the_past(tables, settings)
    if signs := completeness.signs_of_a_cut(tables, in_force, settings.schedule.max_shrink_share):
        doubts.append(f"it looks incomplete: {'; '.join(signs)}")
    if later := later_plan(tables, settings.db):
        doubts.append(
            "it is older than the plan in force, run {run_id}, as of {as_of:%Y-%m-%d %H:%M}".format_map(later)
        )
    if (withdrawn := same_run(tables, settings, "withdrawn")) and not same_run(tables, settings):
        doubts.append(f"its plan, run {withdrawn['run_id']}, was withdrawn")
    if doubts:
        raise InputError(
            f"The snapshot is held back, as {', and '.join(doubts)}.\nThe plan in force stays. Send a new export. "
            "If this one is right, plan it with `wireplan serve --once --accept`, or set `accept` on a run in Prefect."
        )
    log.info("Nothing speaks against the snapshot.")


def configured_name(settings: Settings) -> str:
    return snapshot_name(_configured_source(settings))


def _configured_source(settings: Settings) -> str:
    database = settings.schedule.database
    return database.get_secret_value() if database else str(settings.schedule.inbox)


def _make_up_for(lost_utc: datetime, settings: Settings) -> None:
    record_lost_run(settings, lost_utc, CUT_OFF)
    message = f"The run of {lost_utc:%Y-%m-%d %H:%M} UTC was cut off before it ended. It is being made up now."
    warn(message)
    monitor.alert([message], "makes up for a run that crashed")


def _find_snapshot(attempt: Attempt, settings: Settings) -> None:
    monitor.name_run(snapshot_name(attempt.source))
    if not settings.schedule.database:
        choice = steps.choose_snapshot(settings)
        attempt.source = str(choice.snapshot)
        monitor.name_run(snapshot_name(attempt.source))
        if choice.warning:
            warn(choice.warning)
            monitor.alert([choice.warning])


def _from_run(settings: Settings) -> str | None:
    """In its first week, a schedule that starts from the latest plan has none to start from."""
    return (newest_run(settings.db) or {}).get("run_id") if settings.from_run == LATEST else settings.from_run


def _planned_already(attempt: Attempt, settings: Settings) -> str | None:
    """A plan of the snapshot counts unless one from another export, and of no later moment, has replaced it."""
    same, in_force = same_run(attempt.tables, settings), newest_run(settings.db)
    if not (same and in_force):
        return None
    planned = f"{snapshot_name(attempt.source)} is planned already with these settings, as run {same['run_id']}."
    if in_force["snapshot_hash"] == snapshot_hash(attempt.tables):
        return f"{planned} `wireplan serve --once --again` plans it again."
    if later_plan(attempt.tables, settings.db):
        return f"{planned} A plan of a later snapshot is in force: `wireplan withdraw {in_force['run_id']}` ends that."
    return None


def _skip(message: str, settings: Settings) -> None:
    log.info("%s", message)
    click.echo(printable(message))
    tell_outcome(message, _catch_up(settings), settings)


def _catch_up(settings: Settings) -> list[str]:
    """What was only kept, or not delivered, may get through now. Return what still needs attention."""
    unpublished, reconciled = steps.load_warehouse([], settings.db), reconcile(with_own_out(settings))
    for line in reconciled.done:
        click.echo(printable(line))
    waiting = list(filter(None, [unpublished, *reconciled.warnings]))
    for warning in waiting:
        warn(warning)
    return waiting


@contextmanager
def _catching_up_on_failure(settings: Settings) -> Iterator[None]:
    """A week without a good export is no reason to leave a destination behind."""
    try:
        yield
    except Exception as error:
        if not is_stop(error):
            with suppress(Exception):  # It must not hide the first.
                _catch_up(settings)
        raise
