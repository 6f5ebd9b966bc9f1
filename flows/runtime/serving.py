"""Runs the weekly deployment in this process until it is stopped."""

from pathlib import Path
from typing import Any

import click
from prefect.blocks.core import Block
from prefect.schedules import Cron, Schedule
from prefect.settings import get_current_settings
from prefect.types.entrypoint import EntrypointType
from tzlocal import get_localzone_name

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from ...tasks.extract import without_password
from ..console.terminal import printable, warn
from ..deployment import weekly
from .session import Session

DEPLOYMENT = "weekly"


def serve_weekly(settings: Settings, config: Path | None, flags: dict[str, Any], session: Session) -> None:
    schedule = weekly_schedule(settings)
    with session.connected():
        _check_block(settings.notify.block)
        database = settings.schedule.database
        source = without_password(database.get_secret_value()) if database else settings.schedule.inbox.absolute()
        click.echo(
            printable(
                f"Planning from {source} at '{schedule.cron}' ({schedule.timezone}). Ctrl-C stops it.\n"
                f"Prefect's UI: {get_current_settings().ui_url}"
            )
        )
        weekly.serve(
            DEPLOYMENT,
            schedule=schedule,
            parameters={"config": str(config.absolute()) if config else None, "overrides": flags},
            global_limit=1,
            limit=1,
            pause_on_shutdown=False,  # A run that falls due while we are down is made on our return.
            print_starting_message=False,
            entrypoint_type=EntrypointType.MODULE_PATH,
        )


def weekly_schedule(settings: Settings) -> Schedule:
    try:
        return Cron(settings.schedule.cron, timezone=settings.timezone or get_localzone_name())
    except ValueError:
        raise InputError(
            f'`schedule.cron` cannot be "{settings.schedule.cron}": write minute, hour, day, month and weekday, '
            'as "0 6 * * 1" for Mondays at 06:00.'
        ) from None


def _check_block(block: str | None) -> None:
    """Only a warning, since the block may have to be made in the UI that has just come up."""
    if block:
        try:
            Block.load(block)  # pyright: ignore[reportUnusedCoroutine]
        except ValueError:
            warn(f"Prefect has no block {block}, so nobody will be notified. Add it under Blocks in the UI.")
