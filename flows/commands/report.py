"""`wireplan report`."""

from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable, warn
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("run", required=False)
@settings_options("db", "out")
def report(run: str | None, settings: "Settings") -> None:
    """Write a stored run's plan.csv, plan.xlsx and report.html.

    RUN is an id or a label, by default the latest run. Only the warehouse is read.
    """
    from ...tasks.load.read import read_stored_plan
    from ...tasks.report.files import formula_warnings, run_in, write_files
    from ..console.headlines import headlines
    from ..pipeline.history import newest_run

    tables = read_stored_plan(settings.db, run)
    replaced, files = run_in(settings.out), write_files(tables, settings.out)
    run_id = tables["results.runs"]["run_id"].item()
    click.echo(printable(f"{headlines(tables)}\n\nRun {run_id}\nFiles: {', '.join(map(str, files))}"))
    for warning in formula_warnings(tables):
        warn(warning)
    if replaced != run_id and (in_force := newest_run(settings.db)) and in_force["run_id"] == replaced:
        warn(f"{settings.out} no longer holds the plan in force. `wireplan report` puts it back; give others --out.")
