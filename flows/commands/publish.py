"""`wireplan publish`."""

from typing import TYPE_CHECKING

import click

from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@settings_options("db")
def publish(settings: "Settings") -> None:
    """Publish the runs that were kept while the warehouse was held."""
    from ...tasks import load

    run_ids = load.publish(settings.db)
    click.echo(f"Published {', '.join(run_ids)} in {settings.db}." if run_ids else f"No run waits for {settings.db}.")
