"""Whether the plant has a plan, and whether the schedule that makes it is well. It needs no Prefect server."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

import polars as pl

from ..schemas.errors import InputError
from ..schemas.settings import Settings
from ..tasks.deliver import lags
from ..tasks.load import damaged_runs, list_runs
from .pipeline.logbook import Logbook
from .runtime.cron import next_due

SLACK = timedelta(minutes=30)
"""What a run may take beyond its wait for the export and its search."""


class Status(NamedTuple):
    plan: dict[str, Any] | None
    last_failure: dict[str, Any] | None
    unpublished: list[str]
    undelivered: list[str]
    behind: list[str]
    """The destinations that lack the `undelivered` runs."""
    problems: list[str]


def find_status(settings: Settings, now_utc: datetime) -> Status:
    runs, logbook, behind = list_runs(settings.db), Logbook(settings.db), lags(settings)
    plan = _newest(runs, "plan", now_utc, "as_of")
    failure = _newest(runs, "failed", now_utc, "error")
    unpublished = runs.filter(~pl.col("published"))["run_id"].to_list()
    succeeded = max(filter(None, [(plan or {}).get("finished_utc"), logbook.last_success()]), default=None)

    problems = [] if plan else [f"There is no plan in {settings.db}."]
    problems += _overdue(settings, succeeded, now_utc) if succeeded else []
    if failure and not (succeeded and succeeded > failure["finished_utc"]):
        problems.append(f"The last run, {failure['run_id']}, failed: {failure['error']}")
    if lost := logbook.lost_run():
        problems.append(f"The run of {lost:%Y-%m-%d %H:%M} UTC was cut off. Starting `wireplan serve` makes it up.")
    if unpublished:
        problems.append(f"Not in the warehouse yet: {', '.join(unpublished)}. `wireplan publish` tries again.")
    problems += [*(lag.message for lag in behind), *damaged_runs(settings.db)]
    undelivered = sorted({run_id for lag in behind for run_id in lag.run_ids})
    return Status(plan, failure, unpublished, undelivered, [lag.name for lag in behind], problems)


def _newest(runs: pl.DataFrame, kind: str, now_utc: datetime, detail: str) -> dict[str, Any] | None:
    age_hours = ((now_utc - pl.col("finished_utc")).dt.total_seconds() / 3600).round(2)
    rows = runs.filter(kind=kind).select("run_id", "finished_utc", detail, age_hours=age_hours)
    return next(rows.iter_rows(named=True), None)


def _overdue(settings: Settings, succeeded_utc: datetime, now_utc: datetime) -> list[str]:
    try:
        due = next_due(settings, succeeded_utc)
    except InputError as error:
        return [f"Whether a run is overdue cannot be told. {error}"]
    allowed = SLACK + timedelta(minutes=settings.schedule.wait_minutes, seconds=settings.seconds * settings.searches)
    if due >= now_utc - allowed:
        return []
    return [f"A run was due at {due:%Y-%m-%d %H:%M} UTC, by [schedule] cron, and none has succeeded since."]
