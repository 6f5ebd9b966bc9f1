"""The `[schedule]` table: when the weekly run starts, and where it finds its snapshot."""

from pathlib import Path

from pydantic import Field, SecretStr

from .ranges import MOST_HOURS, Seconds
from .section import Section


class Schedule(Section):
    cron: str = "0 6 * * 1"
    """When to run, in the plant's `timezone`."""
    inbox: Path = Path("inbox")
    """The folder that the ERP exports to. Each folder, zip or workbook in it is a snapshot."""
    database: SecretStr | None = None
    """A database URL to read instead of the inbox. WIREPLAN_SCHEDULE__DATABASE keeps it out of the file."""
    max_age_hours: float = Field(default=72, gt=0, le=100 * MOST_HOURS)
    """A snapshot that was written or taken longer ago than this is stale."""
    max_shrink_share: float = Field(default=0.25, ge=0, le=1)
    """Hold back a snapshot that has lost more than this share of its orders or machines. 1 takes any as complete."""
    settle_seconds: Seconds = 60
    """An export counts as still being written until it has not changed for this long."""
    wait_minutes: float = Field(default=30, ge=0, le=60 * MOST_HOURS)
    """How long to wait for an export that is late, unfinished or still being written."""
    ui_port: int = Field(default=4200, ge=1, le=65535)
    """The loopback port of the Prefect server that `serve` starts when none is configured."""
