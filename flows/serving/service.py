"""Sets the schedule up, and runs it until it is stopped."""

from contextlib import suppress
from functools import partial
from typing import Any

import click
from prefect.settings import temporary_settings

from ...schemas.passwords import without_password
from ...schemas.settings import Settings
from ...tasks.load import check_destinations
from ..pipeline.logbook import Logbook
from ..runtime.cron import timezone_of
from ..runtime.messages import printable, warn
from ..runtime.notify import Herald, heralded
from ..runtime.session import Session, prefect_settings
from ..runtime.stopping import Stopped
from .link import Link
from .run_queue import weekly_deployment
from .scheduler import Scheduler


def serve_weekly(settings: Settings, parameters: dict[str, Any], session: Session) -> None:
    """`parameters` are those of the deployment's flow."""
    herald, port = Herald(settings.notify, "the schedule"), settings.schedule.ui_port
    addressed = temporary_settings({"api.url": f"http://127.0.0.1:{port}/api"} if session.server else None)
    with addressed, heralded(herald), suppress(Stopped, KeyboardInterrupt):
        for warning in check_destinations(settings.db, settings.out):
            warn(warning)
        link = Link(session, port, weekly_deployment(settings, parameters), herald)
        if link.ask(lambda _: True):
            herald.check()
        click.echo(printable(_greeting(settings)))
        stand_by = partial(warn, f"Another `wireplan serve` plans for {settings.db}. This one takes over when it ends.")
        with Logbook(settings.db).in_charge(stand_by):
            Scheduler(settings, parameters, link).run_for_ever()


def _greeting(settings: Settings) -> str:
    schedule = settings.schedule
    source = without_password(schedule.database.get_secret_value()) if schedule.database else schedule.inbox.absolute()
    return (
        f"Planning from {source} at '{schedule.cron}' ({timezone_of(settings)}). Ctrl-C stops it.\n"
        f"Prefect's UI: {without_password(prefect_settings().ui_url or '')}"
    )
