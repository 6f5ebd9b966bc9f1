"""`wireplan adopt`."""

import getpass
from typing import TYPE_CHECKING

import click

from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("run")
@settings_options("db", "out")
@click.option("--by", metavar="NAME", help="Who adopts it.  [default: the user's login]")
@click.option("--why", "--reason", "reason", metavar="TEXT", help="The reason, which is stored with the run.")
@json_option
def adopt(run: str, by: str | None, reason: str | None, settings: "Settings", as_json: bool) -> None:
    """Make a draft or a scenario the plan in force, and deliver it.

    RUN is its id or its name. It goes in force exactly as it was shown, and what the ERP must be told is listed.
    If another plan has replaced its base, nothing is adopted: its edits are made on that plan and shown as a new draft.
    """
    from ..console.adoption import print_adoption
    from ..pipeline import drafts

    print_adoption(drafts.adopt(settings, run, by or _login(), reason), settings, as_json)


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        raise click.UsageError("The system has no name for this user. Give one with --by.") from None
