"""`wireplan board`."""

import logging
import sys
import webbrowser
from contextlib import suppress
from threading import Thread
from typing import TYPE_CHECKING

import click

from .options import settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings

SWITCH_SECONDS = 0.0005
"""A preview is many short calls of NumPy, and after each it would wait Python's usual 5 ms for a check's thread."""


@click.command()
@settings_options("db", "out", "iterations", "seed", "workers")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--host", default="127.0.0.1", show_default=True, metavar="NAME", help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65_535), default=0, metavar="N", help="[default: any that is free]")
def board(settings: "Settings", no_browser: bool, host: str, port: int) -> None:
    """Open the plan in force in the browser, to move work and release it.

    All is a draft until it is released, and the draft is kept when the board stops. Give the --config of your scheduled
    runs, so that a release reaches the same destinations. Whoever has the address can release a plan.
    """
    from ..board.server import open_board
    from ..runtime.engine import log
    from ..runtime.messages import warn

    if click.get_current_context().find_root().params["debug"]:
        log.addHandler(logging.StreamHandler())
        log.setLevel(logging.DEBUG)
    with open_board(settings, host, port) as server:
        click.echo(server.address)
        click.echo("The board is open at that address. Ctrl-C stops it, and keeps the draft.", err=True)
        if not server.is_local:
            warn("Other machines can reach the board, and its traffic is not encrypted.")
        if not no_browser:
            Thread(target=webbrowser.open, args=[server.address], daemon=True).start()  # Some browsers never return.
        sys.setswitchinterval(SWITCH_SECONDS)
        with suppress(KeyboardInterrupt):
            server.serve_until_stopped()
