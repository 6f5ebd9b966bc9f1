"""`wireplan publish`."""

from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable, warn
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@settings_options("db")
def publish(settings: "Settings") -> None:
    """Publish the runs that were only kept, and retry a failed delivery."""
    from ...tasks import load

    try:
        run_ids = load.publish(settings.db)
        done = f"Published {', '.join(run_ids)} in {settings.db}." if run_ids else f"No run waits for {settings.db}."
        click.echo(printable(done))
    finally:  # A warehouse that is held need not keep the plan from the ERP.
        for warning in load.damaged_runs(settings.db):
            warn(warning)
        _retry_delivery(settings)


def _retry_delivery(settings: "Settings") -> None:
    from ...tasks import deliver

    if run_ids := deliver.deliver_owed(settings.db, settings.delivery):
        click.echo(printable(f"Delivered {', '.join(run_ids)} to {deliver.shown(settings.delivery.places)}."))
    elif not settings.delivery.places and (owed := deliver.undelivered(settings.db)):
        warn(f"Not delivered: {', '.join(owed)}. Give the settings that have [delivery], with --config.")
