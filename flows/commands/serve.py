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
@settings_options(*_FLAGS, "untracked")
@click.option("--once", is_flag=True, help="Make one run now and exit, as from cron or the Task Scheduler.")
@click.option("--again", is_flag=True, help="With --once: plan the snapshot even if it has been planned already.")
def serve(inbox: str | None, settings: "Settings", once: bool, again: bool) -> None:
    """Plan the newest snapshot every week, unattended.

    The [schedule] settings say when, and from which inbox or database. With no PREFECT_API_URL, a Prefect server is
    started on loopback.
    """
    if not once and (again or settings.untracked):
        raise click.UsageError(f"{'--again' if again else '--untracked'} needs --once.")
    if inbox:
        from_inbox = settings.schedule.model_copy(update={"inbox": Path(inbox), "database": None})
        settings = settings.model_copy(update={"schedule": from_inbox})
    if once:
        _run_once(settings, again)
    else:
        _serve(settings)


def _run_once(settings: "Settings", again: bool) -> None:
    from ..runtime.session import prefect_session

    with prefect_session(settings):
        from ..weekly import plan_newest_now

        plan_newest_now(settings, again)


def _serve(settings: "Settings") -> None:
    from ..runtime.session import Session

    given = click.get_current_context().params
    with closing(Session(settings.schedule.ui_port)) as session:
        from ...tasks.load import check_destinations
        from ..runtime.serving import serve_weekly

        check_destinations(settings.db, settings.out)
        flags = {name: given[name] for name in _FLAGS if given[name] is not None}
        if given["inbox"]:
            flags["schedule"] = {"inbox": given["inbox"], "database": None}
        serve_weekly(settings, given["config"], flags, session)
