"""`wireplan compare`."""

import json
from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("before", metavar="RUN")
@click.argument("after", metavar="RUN")
@settings_options("db")
@click.option("--limit", type=click.IntRange(min=0), default=20, show_default=True, help="How many orders to list.")
@json_option
def compare(before: str, after: str, settings: "Settings", limit: int, as_json: bool) -> None:
    """Show two runs' scorecards, and the orders that moved or became late.

    Each RUN is an id, a label or `latest`. Changes are from the first to the second; --json has them all.
    """
    from ...tasks.load.read import read_stored_plan
    from ...tasks.studies.compare import TABLES_READ
    from ..console.comparison import comparison_json, comparison_text

    first, second = (read_stored_plan(settings.db, run, TABLES_READ) for run in (before, after))
    if as_json:
        click.echo(json.dumps(comparison_json(first, second), default=str))
    else:
        click.echo(printable(comparison_text(first, second, limit)))
