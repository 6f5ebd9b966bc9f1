"""The weekly flow: find the week's snapshot, and plan it unless that has been done."""

import click

from ..schemas.settings import Settings
from ..tasks.load import LATEST
from .console.summary import print_summary
from .console.terminal import printable, warn
from .pipeline import steps
from .pipeline.history import last_files, newest_plan, same_run
from .pipeline.planning import read_snapshot
from .pipeline.record import Attempt, attempting
from .run import deliver, make_plan, snapshot_name
from .runtime import monitor
from .runtime.engine import flow, log

NAME = "Plan the week"


def plan_newest(settings: Settings, again: bool) -> None:
    with attempting(_configured_source(settings), settings) as attempt:
        _find_snapshot(attempt, settings)
        read_snapshot(attempt.source, settings, attempt.tables, last_files(settings.db))
        steps.refuse_stale(attempt.tables, settings)
        if not again and (run_id := same_run(attempt.tables, settings)):
            _skip(attempt, run_id, settings)
            return
        verdict = make_plan(attempt, settings, _from_run(settings))
    print_summary(deliver(attempt.tables, verdict, settings), settings, as_json=False)


@flow(name=NAME, flow_run_name=lambda settings, again: snapshot_name(_configured_source(settings)))
def plan_newest_now(settings: Settings, again: bool) -> None:
    plan_newest(settings, again)


def _configured_source(settings: Settings) -> str:
    database = settings.schedule.database
    return database.get_secret_value() if database else str(settings.schedule.inbox)


def _find_snapshot(attempt: Attempt, settings: Settings) -> None:
    monitor.name_run(snapshot_name(attempt.source))
    if not settings.schedule.database:
        choice = steps.choose_snapshot(settings)
        attempt.source = str(choice.snapshot)
        monitor.name_run(snapshot_name(attempt.source))
        if choice.warning:
            warn(choice.warning)
            monitor.alert(settings, [choice.warning])


def _from_run(settings: Settings) -> str | None:
    """In its first week, a schedule that starts from the latest plan has none to start from."""
    return newest_plan(settings.db) if settings.from_run == LATEST else settings.from_run


def _skip(attempt: Attempt, run_id: str, settings: Settings) -> None:
    message = f"{snapshot_name(attempt.source)} is planned already with these settings, as run {run_id}."
    log.info("%s", message)
    click.echo(printable(f"{message} `wireplan serve --once --again` plans it again."))
    if unpublished := steps.load_warehouse([], settings.db):  # Runs that were only kept may get in now.
        warn(unpublished)
