"""`wireplan report`."""

from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable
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
    from ...tasks.report import write_files
    from ..console.headlines import headlines

    tables = read_stored_plan(settings.db, run)
    files = write_files(tables, settings.out)
    run_id = tables["results.runs"]["run_id"].item()
    click.echo(printable(f"{headlines(tables)}\n\nRun {run_id}\nFiles: {', '.join(map(str, files))}"))
