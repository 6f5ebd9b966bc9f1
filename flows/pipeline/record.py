"""A run's row of results.runs. A run that fails leaves one too, so that its findings can be queried."""

import hashlib
import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import polars as pl

from ...schemas.errors import explain
from ...schemas.inputs import empty
from ...schemas.passwords import is_database, without_password
from ...schemas.results.runs import Kind, Runs
from ...schemas.settings import Settings
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks.extract import snapshot_hash
from ...tasks.in_force.edits import with_overtime
from ...tasks.load import check_destinations, list_runs, load, new_run_database
from ..runtime import monitor
from ..runtime.clock import current_clock, new_clock, utc_now
from ..runtime.engine import log, task
from ..runtime.messages import warn
from ..runtime.stopping import STOPPED, ignore_sigterm, is_stop
from . import steps

_KEPT_FROM_EARLIER_ROW = ("snapshot", "status", "iterations", "search_seconds")
_NO_BEARING_ON_THE_PLAN = {"db", "out", "label", "untracked", "dask_address", "schedule", "notify", "delivery", "tune"}


@dataclass
class Attempt:
    source: str
    tables: RunDatabase
    """All that the steps have made so far."""
    warnings: list[str]
    """What people must hear of, however it ends."""

    @property
    def snapshot(self) -> str:
        return without_password(self.source) if is_database(self.source) else str(Path(self.source).absolute())


@contextmanager
def attempting(source: str, settings: Settings) -> Iterator[Attempt]:
    warnings = check_destinations(settings.db, settings.out)
    attempt = Attempt(source, new_run_database(settings.db), warnings)
    try:
        yield attempt
    except BaseException as error:
        for warning in attempt.warnings:
            warn(warning)
        if is_stop(error):
            ignore_sigterm()
            _record_failure(attempt, settings, STOPPED)
        # A mistyped path is no reason to make a warehouse.
        elif isinstance(error, Exception) and (attempt.tables or settings.db.exists()):
            _record_failure(attempt, settings, explain(error))
        raise


def record_lost_run(settings: Settings, started_utc: datetime, cause: str) -> None:
    """Store the row of a run that was killed, unless it lived to store its own."""
    try:
        if started_utc not in list_runs(settings.db)["started_utc"]:
            with new_clock(started_utc):
                record = describe_run({}, settings, "failed", error=cause)
            load(record, settings.db)
    except Exception as error:
        warn(f"The run that was cut off could not be recorded: {explain(error)}")


def _record_failure(attempt: Attempt, settings: Settings, cause: str) -> None:
    """Store the data as it came and what was found in it, but no plan."""
    evidence = attempt.tables
    try:
        record = describe_run(evidence, settings, "failed", snapshot=attempt.snapshot, error=cause)
        for name in evidence:
            if not name.startswith("raw.") and name != "results.findings":
                del evidence[name]
        evidence |= record
        monitor.show_findings(evidence)
        if unpublished := _load_failure(evidence, settings.db):
            warn(unpublished)
    except Exception as second:  # It must not hide the first.
        warn(f"The failed run could not be recorded: {explain(second)}")


@task(name="Record the failed run", after=[steps.extract_snapshot, steps.validate_data], retries=3)
def _load_failure(evidence: Tables, db: Path) -> str | None:
    unpublished = load(evidence, db)
    log.info("Stored its data and findings as run %s.", evidence["results.runs"]["run_id"].item())
    return unpublished


def describe_run(tables: Tables, settings: Settings, kind: Kind, **columns: Any) -> Tables:
    """A row with a new run id. `columns` fill what the tables, the settings and the clock cannot tell."""
    clock, now = current_clock(), utc_now()
    row = {
        **_first_row(tables, "results.runs", _KEPT_FROM_EARLIER_ROW),
        **_first_row(tables, "clean.snapshot", ("as_of",)),
        "run_id": new_run_id(clock.started_utc),
        "kind": kind,
        "label": settings.label,
        "snapshot_hash": snapshot_hash(tables) if "raw.files" in tables else None,
        "settings": with_overtime(settings, tables).model_dump_json(),
        "settings_hash": settings_hash(settings),
        "solver": settings.solver,
        "seed": settings.seed,
        "version": version("wireplan"),
        "total_seconds": (now - clock.started_utc).total_seconds(),
        "step_seconds": json.dumps(clock.step_seconds),
        "started_utc": clock.started_utc,
        "finished_utc": now,
        **columns,
    }
    return {"results.runs": pl.DataFrame([row], schema=empty(Runs).schema)}


def new_run_id(started_utc: datetime) -> str:
    return f"{started_utc:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}"


def settings_hash(settings: Settings) -> str:
    """The same before and after a run turns out to be a replan, and for the default 30 and a file's 30.0."""
    checked = Settings.model_validate(settings.for_a_replan().model_dump())
    values = checked.model_dump(mode="json", exclude=_NO_BEARING_ON_THE_PLAN)
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def _first_row(tables: Tables, name: str, columns: tuple[str, ...]) -> dict[str, Any]:
    frame = tables.get(name)
    return {} if frame is None or frame.is_empty() else frame.select(columns).row(0, named=True)
