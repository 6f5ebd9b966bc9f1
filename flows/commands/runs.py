"""`wireplan runs`."""

import json
from typing import TYPE_CHECKING

import click

from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@settings_options("db")
@click.option("--limit", type=click.IntRange(min=1), default=30, show_default=True, help="How many runs to list.")
@json_option
def runs(settings: "Settings", limit: int, as_json: bool) -> None:
    """List the stored runs, newest first.

    Other commands take a run's id, the start of its id, its label or `latest`.
    """
    from ..console.listing import listing, overview

    stored = overview(settings.db, limit)
    if as_json:
        click.echo(json.dumps({"runs": stored.rows}, default=str))
    else:
        click.echo(listing(stored) if stored.rows else f"There is no run in {settings.db} yet.")
