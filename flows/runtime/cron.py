"""When the schedule falls due. Prefect's own parser says so, so that the two agree, and it needs no server."""

import asyncio
import time
import warnings
from contextlib import suppress
from datetime import UTC, datetime

from tzlocal import get_localzone_name

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from .session import keep_prefect_quiet


def timezone_of(settings: Settings) -> str:
    with suppress(LookupError, ValueError):
        if name := settings.timezone or get_localzone_name():
            return name
    if not (time.timezone or time.daylight):
        return "UTC"  # As in most images, which have no zone's name.
    raise InputError('This machine\'s time zone has no name. Set timezone, such as "Europe/Istanbul".')


def next_due(settings: Settings, after_utc: datetime) -> datetime:
    """In UTC. The end of time for a cron that never falls due, as for a schedule that is only started by hand."""
    keep_prefect_quiet()
    with warnings.catch_warnings(action="ignore"):  # Of a home that it cannot make, as for a monitoring account.
        from prefect.server.schemas.schedules import CronSchedule

    timezone, start = timezone_of(settings), after_utc.replace(tzinfo=UTC) + datetime.resolution
    try:
        schedule = CronSchedule(cron=settings.schedule.cron, timezone=timezone)
    except ValueError:
        raise InputError(
            f'`schedule.cron` cannot be "{settings.schedule.cron}": write minute, hour, day, month and weekday, '
            'as "0 6 * * 1" for Mondays at 06:00.'
        ) from None
    with suppress(ValueError):
        [due] = asyncio.run(schedule.get_dates(n=1, start=start))
        return datetime.fromtimestamp(due.timestamp(), UTC).replace(tzinfo=None)
    return datetime.max
