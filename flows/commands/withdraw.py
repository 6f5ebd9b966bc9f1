"""`wireplan withdraw`."""

from typing import TYPE_CHECKING

import click

from ...schemas.errors import InputError
from ..runtime.messages import printable, warn
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("run")
@settings_options("db")
@click.option("--undo", is_flag=True, help="Make a withdrawn run a plan again; `latest` is then the newest such.")
def withdraw(run: str, undo: bool, settings: "Settings") -> None:
    """Take a bad plan out of force, without deleting it.

    The plan before it is the latest again, in the files and [delivery] too. RUN keeps its tables, and its kind becomes
    `withdrawn`.
    """
    from ...tasks import load
    from ..pipeline.delivery import reconcile
    from ..pipeline.history import newest_run

    last_withdrawn = undo and run == load.LATEST and newest_run(settings.db, kind="withdrawn")
    run_id = last_withdrawn["run_id"] if last_withdrawn else load.find_run(settings.db, run)
    kind = load.list_runs(settings.db).filter(run_id=run_id)["kind"].item()
    if kind not in ("plan", "withdrawn"):
        raise InputError(f"Run {run_id} is a {kind} run. Only a plan can be in force, or be withdrawn.")
    if undo and kind == "plan":
        raise InputError(f"Run {run_id} is not withdrawn. `wireplan runs` lists those that are.")
    load.amend_run(settings.db, run_id, kind="plan" if undo else "withdrawn")
    lines = [f"Run {run_id} is {'a plan again' if undo else 'withdrawn'}."]
    if not (now := newest_run(settings.db)):
        lines.append("No plan is in force.")
    else:
        lines.append("The plan in force is run {run_id}, as of {as_of:%Y-%m-%d %H:%M}.".format_map(now))
    reconciled = reconcile(settings)
    click.echo(printable("\n".join([*lines, *reconciled.done])))
    for warning in reconciled.warnings:
        warn(warning)
