"""The runs that `[delivery]` is still owed: a file for each beside the warehouse, which holds why."""

from contextlib import suppress
from pathlib import Path

from ...schemas.errors import WireplanError
from ...schemas.settings.delivery import Delivery
from ..load import list_runs
from ..load.paths import WarehousePaths
from .parcel import latest_run
from .sending import deliver


def undelivered(db: Path) -> dict[str, str]:
    """Why each is not delivered, by run id, oldest first."""
    causes = {}
    for note in sorted(WarehousePaths(db).undelivered.glob("[0-9]*")):
        with suppress(FileNotFoundError):
            causes[note.name] = note.read_text(encoding="utf-8", errors="replace") or "The delivery did not finish."
    return causes


def deliver_owed(db: Path, delivery: Delivery, run_id: str | None = None) -> list[str]:
    """Deliver a run, and those that are owed from before. Return the ids of all that went."""
    paths = WarehousePaths(db)
    if not delivery.places or not (run_id or undelivered(db)):
        return []
    if run_id:
        with suppress(OSError):  # A full disk here is no reason to keep the plan from the plant.
            paths.undelivered.mkdir(parents=True, exist_ok=True)
            (paths.undelivered / run_id).touch()
    with paths.locked("deliver"):
        owed = list(undelivered(db))
        # The latest goes too, as it may be an earlier plan that a withdrawal has put back in force.
        stored = {*owed, run_id, latest_run(db)}.intersection(list_runs(db)["run_id"])
        run_ids = sorted(filter(None, stored))
        try:
            deliver(db, run_ids, delivery.places, delivery.prefix)
        except WireplanError as error:
            for name in owed:
                with suppress(OSError):
                    (paths.undelivered / name).write_text(str(error), encoding="utf-8")
            raise
        for name in owed:
            (paths.undelivered / name).unlink(missing_ok=True)
    return run_ids
