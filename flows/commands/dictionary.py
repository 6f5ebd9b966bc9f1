"""`wireplan dictionary`."""

from typing import TYPE_CHECKING

import click

from ..runtime.messages import printable
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.option("--brief", is_flag=True, help="Only the views, and the tables that `latest` shows.")
@settings_options("db")
def dictionary(brief: bool, settings: "Settings") -> None:
    """Print what each table and column means, as Markdown."""
    from ...tasks.load.dictionary import data_dictionary

    click.echo(printable(data_dictionary(settings.db, brief)), nl=False)
