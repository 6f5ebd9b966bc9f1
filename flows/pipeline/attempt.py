"""Leaves a record of a run that fails, so that its findings can be queried."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...schemas.settings import Settings
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks.extract import is_database, without_password
from ...tasks.load import check_destinations, load, new_run_database
from ..console.terminal import explain, warn
from ..runtime import monitor
from ..runtime.engine import log, task
from . import steps
from .record import describe_run


@dataclass
class Attempt:
    source: str
    tables: RunDatabase
    """All that the steps have made so far."""

    @property
    def snapshot(self) -> str:
        return without_password(self.source) if is_database(self.source) else str(Path(self.source).absolute())


@contextmanager
def attempting(source: str, settings: Settings) -> Iterator[Attempt]:
    check_destinations(settings.db, settings.out)
    attempt = Attempt(source, new_run_database(settings.db))
    try:
        yield attempt
    except Exception as error:
        # A mistyped path is no reason to make a warehouse.
        if attempt.tables or settings.db.exists():
            _record_failure(attempt, settings, error)
        raise


def _record_failure(attempt: Attempt, settings: Settings, error: Exception) -> None:
    """Store the data as it came and what was found in it, but no plan."""
    evidence = attempt.tables
    try:
        record = describe_run(evidence, settings, "failed", snapshot=attempt.snapshot, error=explain(error))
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
