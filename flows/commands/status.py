"""`wireplan status`."""

import json
from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings
    from ..status import Status


@click.command()
@settings_options("db")
@json_option
def status(settings: "Settings", as_json: bool) -> None:
    """Say whether the plan in force is up to date, for monitoring.

    The exit code is 1 if there is no plan, a run is overdue, failed or is not published, or a destination is behind.
    """
    from ..runtime.clock import utc_now
    from ..status import find_status

    found = find_status(settings, utc_now())
    as_object = {"ok": not found.problems, **found._asdict()}
    click.echo(json.dumps(as_object, default=str) if as_json else printable("\n".join(_lines(found))))
    click.get_current_context().exit(1 if found.problems else 0)


def _lines(found: "Status") -> list[str]:
    plan = failure = "none"
    if found.plan:
        plan = "run {run_id}, as of {as_of:%Y-%m-%d %H:%M}, made {age_hours:,.1f} hours ago".format_map(found.plan)
    if found.last_failure:
        failure = "run {run_id}, {age_hours:,.1f} hours ago: {error}".format_map(found.last_failure).splitlines()[0]
    return [
        *([f"Problem: {problem}" for problem in found.problems] or ["All is well."]),
        f"Plan in force: {plan}",
        f"Last failure:  {failure}",
        f"Unpublished:   {', '.join(found.unpublished) or 'none'}",
    ]
