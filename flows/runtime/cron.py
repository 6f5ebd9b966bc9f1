"""When the schedule falls due, without asking Prefect."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from cronsim import CronSim, CronSimError
from tzlocal import get_localzone_name

from ...schemas.settings import Settings

_NAMED = {"@hourly": "0 * * * *", "@daily": "0 0 * * *", "@weekly": "0 0 * * 0", "@monthly": "0 0 1 * *"}


def timezone_of(settings: Settings) -> str:
    return settings.timezone or get_localzone_name()


def next_due(settings: Settings, after_utc: datetime) -> datetime:
    """In UTC. The end of time for a cron that never falls due, or is in a dialect that only Prefect reads."""
    cron = _NAMED.get(settings.schedule.cron.strip().lower(), settings.schedule.cron)
    local = after_utc.replace(tzinfo=UTC).astimezone(ZoneInfo(timezone_of(settings)))
    try:
        return next(CronSim(" ".join(cron.split()[:5]), local)).astimezone(UTC).replace(tzinfo=None)
    except (CronSimError, StopIteration):
        return datetime.max
