"""`wireplan report`."""

from typing import TYPE_CHECKING

import click

from ...schemas.errors import InputError
from ..runtime.messages import printable, warn
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("run", required=False)
@click.option("--actuals", is_flag=True, help="Write actuals.html instead: what really happened, beside the plans.")
@settings_options("db", "out")
def report(run: str | None, actuals: bool, settings: "Settings") -> None:
    """Write a stored run's plan.csv, plan.xlsx and report.html.

    RUN is an id or a label, by default the latest run. Only the warehouse is read.
    """
    if actuals and run:
        raise click.UsageError("Give RUN or --actuals, not both.")
    if actuals:
        _report_actuals(settings)
    else:
        _report_run(run, settings)


def _report_actuals(settings: "Settings") -> None:
    from ...tasks.load.actuals import read_actuals
    from ...tasks.report.actuals import caveats, write_actuals_page
    from ..console.actuals import weeks_text

    tables = read_actuals(settings.db)
    if tables["history.snapshots"].is_empty():
        raise InputError(f"No plan has been in force in {settings.db}. Make one with `wireplan run`.")
    page = write_actuals_page(tables, settings.out)
    click.echo(printable(f"{weeks_text(tables['actuals.weeks'])}\n\nFile: {page}"))
    for caveat in caveats(tables):
        warn(caveat)


def _report_run(run: str | None, settings: "Settings") -> None:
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
