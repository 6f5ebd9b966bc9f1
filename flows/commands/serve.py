"""`wireplan serve`."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .options import SEARCH, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings

_FLAGS = ("db", "out", *SEARCH, "searches", "dask_address", "from_run", "strict")


@click.command()
@click.option("--inbox", metavar="DIR", help="The folder that the ERP exports to.  [default: inbox]")
@settings_options(*_FLAGS, "untracked", unattended=True)
@click.option("--once", is_flag=True, help="Make one run now and exit, as from cron or the Task Scheduler.")
@click.option("--again", is_flag=True, help="With --once: plan the snapshot even if it has been planned already.")
@click.option("--accept", is_flag=True, help="With --once: plan the snapshot even if it would be held back.")
def serve(inbox: str | None, settings: "Settings", once: bool, again: bool, accept: bool) -> None:
    """Plan the newest snapshot every week, unattended.

    The [schedule] settings say when, and from which inbox or database. With no PREFECT_API_URL, a Prefect server is
    started on loopback.
    """
    for flag, is_given in {"--again": again, "--accept": accept, "--untracked": settings.untracked}.items():
        if is_given and not once:
            raise click.UsageError(f"{flag} needs --once.")
    if inbox:
        from_inbox = settings.schedule.model_copy(update={"inbox": Path(inbox).expanduser(), "database": None})
        settings = settings.model_copy(update={"schedule": from_inbox})
    if once:
        _run_once(settings, again, accept)
    else:
        _serve(settings)


def _run_once(settings: "Settings", again: bool, accept: bool) -> None:
    from ..runtime.session import prefect_session

    with prefect_session(settings):
        from ..weekly import plan_newest_now

        plan_newest_now(settings, again, accept)


def _serve(settings: "Settings") -> None:
    from ..runtime.session import Session

    given = click.get_current_context().params
    with closing(Session(settings.schedule.ui_port)) as session:
        from ..serving.service import serve_weekly

        flags = {name: given[name] for name in _FLAGS if given[name] is not None}
        if given["inbox"]:
            flags["schedule"] = {"inbox": given["inbox"], "database": None}
        config = str(given["config"].absolute()) if given["config"] else None
        serve_weekly(settings, {"config": config, "overrides": flags}, session)
