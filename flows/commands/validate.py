"""`wireplan validate`."""

import json
from typing import TYPE_CHECKING

import click

from ...schemas.errors import InputError
from ..runtime.messages import printable
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("snapshot")
@settings_options("as_of", "strict")
@json_option
def validate(snapshot: str, settings: "Settings", as_json: bool) -> None:
    """Check a snapshot, and list all that is wrong with it.

    SNAPSHOT is a folder, a zip, a workbook or a database URL. Exits 2 if a run would stop. Nothing is written.
    """
    from ..validate import inspect_snapshot

    inspection = inspect_snapshot(snapshot, settings)
    if as_json:
        click.echo(json.dumps(inspection.as_json()))
    elif lines := inspection.describe():
        click.echo(printable("\n".join(lines)))
    if inspection.stop_cause:
        raise InputError(inspection.stop_cause)
