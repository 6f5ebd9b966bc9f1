"""`wireplan prune`."""

from typing import TYPE_CHECKING

import click

from ...tasks.wording import counted
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.option("--keep", type=click.IntRange(min=1), required=True, metavar="N", help="How many plans to keep.")
@click.option("--dry-run", is_flag=True, help="Only list the runs that would go.")
@settings_options("db")
def prune(keep: int, dry_run: bool, settings: "Settings") -> None:
    """Remove old runs from the warehouse, for good.

    The newest N plans stay, and so does every other run since the oldest of them. The history behind `actuals` stays
    whole, and analysts' tables are not touched.
    """
    from ...tasks import load

    old = load.prune(settings.db, keep, dry_run)
    for run_id, kind in old.select("run_id", "kind").iter_rows():
        click.echo(f"{run_id}  {kind}")
    click.echo(f"{'Would remove' if dry_run else 'Removed'} {counted(old.height, 'run')} from {settings.db}.")
