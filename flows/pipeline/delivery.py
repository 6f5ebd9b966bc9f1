"""Putting a plan in force, and bringing the files and `[delivery]` up to it.

Whatever changes the plan in force ends with `reconcile`. For a new run, `put_in_force` does both.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from ...schemas.errors import WireplanError, explain
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks import deliver
from ...tasks.deliver.destination import Kind
from ...tasks.load import list_runs
from ...tasks.report.files import FILE_NAMES
from ..runtime.engine import log, task
from . import steps

UNSTORED = "unstored"
"""The folder in `--out` for a plan that no warehouse could take, and that is therefore not in force."""


@dataclass
class Reconciled:
    files: list[Path]
    done: list[str] = field(default_factory=list)
    """A sentence for each destination that was given something."""
    faults: dict[Kind, Exception] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    """On what was delivered, and on the destinations that these settings do not reach."""

    @property
    def warnings(self) -> list[str]:
        return [*map(not_delivered, self.faults.values()), *self.remarks]


def put_in_force(run: Tables, settings: Settings) -> tuple[str | None, Reconciled]:
    """Store a run, and then reconcile. The text says why it is only kept, if it is."""
    deliver.note_destinations(settings, run)
    try:
        unpublished = steps.load_warehouse(run, settings.db)
    except OSError as error:
        saved = ""
        with suppress(OSError, WireplanError):
            steps.write_files(run, settings.out / UNSTORED)
            saved = f" This plan's files are in {settings.out / UNSTORED}."
        raise WireplanError(
            f"The run could not be stored beside {settings.db}: {explain(error)}\n"
            f"Earlier runs are unharmed, and the plan in force stays.{saved}"
        ) from None
    if unpublished and not _can_be_read(settings.db):
        return unpublished, Reconciled(steps.write_files(run, settings.out))
    return unpublished, reconcile(settings, run)


def reconcile(settings: Settings, made: Tables | None = None) -> Reconciled:
    """Bring every destination up to the plan in force. One that fails holds up no other, and raises nothing."""
    result = Reconciled([settings.out / name for name in FILE_NAMES])
    for destination in deliver.destinations(settings, made):
        is_files = destination.kind == "files"
        try:
            delivered = (_write_files if is_files else _deliver)(settings.db, destination)
        except Exception as error:
            result.faults[destination.kind] = error
            continue
        if delivered:
            result.files = list(delivered.files) if is_files else result.files
            result.done.append(_in_words(destination, delivered))
            result.remarks += delivered.warnings
    result.remarks += [lag.message for lag in deliver.lags_out_of_reach(settings)]
    return result


def with_own_out(settings: Settings) -> Settings:
    """The schedule keeps up its own folder, even the default one, wherever a run by hand has written since."""
    return settings.model_copy(update={"out": settings.out})


def not_delivered(error: Exception) -> str:
    return (
        f"The plan is stored, but not delivered. {explain(error)}\n"
        "`wireplan publish` with the same settings tries again, and so do `serve` and the next run."
    )


def _can_be_read(db: Path) -> bool:
    """Not if it is damaged, or held on Windows. The floor still gets the plan that is kept for it."""
    with suppress(WireplanError, duckdb.Error):
        list_runs(db)
        return True
    return False


def _bring_up(db: Path, destination: deliver.Destination) -> deliver.Delivered | None:
    delivered = deliver.bring_up(db, destination)
    log.info("%s", _in_words(destination, delivered) if delivered else f"Nothing is due to {destination.name}.")
    return delivered


_write_files = task(name=steps.write_files.name, after=[steps.load_warehouse], retries=3)(_bring_up)
_deliver = task(name="Deliver the plan", after=[steps.load_warehouse])(_bring_up)


def _in_words(destination: deliver.Destination, delivered: deliver.Delivered) -> str:
    names = ", ".join(file.name for file in delivered.files)
    if destination.kind != "files":
        return f"Delivered {', '.join(delivered.run_ids)} to {destination.name}."
    if not delivered.latest:
        return f"Set the withdrawn plan's files aside in {destination.name}: {names or 'there were none'}."
    return f"Wrote {names} of run {delivered.latest} to {destination.name}."
