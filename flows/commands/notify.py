"""`wireplan notify`."""

import socket
from typing import TYPE_CHECKING

import click

from ...schemas.errors import InputError
from ..runtime.messages import printable
from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("message", required=False)
@settings_options()
def notify(message: str | None, settings: "Settings") -> None:
    """Send a test message, or MESSAGE, through the [notify] block."""
    from ..runtime.notify import Herald
    from ..runtime.session import prefect_session

    if not settings.notify.block:
        raise InputError('No block is named. Give --config with a [notify] table, and block = "type/name" in it.')
    herald = Herald(settings.notify, "a message" if message else "a test message")
    with prefect_session(settings.model_copy(update={"untracked": False})) as session:
        assert session
        with session.connected():
            herald.send(f"from {socket.gethostname()}", message or "If you can read this, notifications work.")
            herald.check()
    click.echo(printable(f"Sent through {settings.notify.block}."))
