"""Which destinations a command can reach."""

from datetime import datetime
from pathlib import Path

from ...schemas.settings import Settings
from ...sql.runner import Tables
from ..load import list_runs
from ..load.paths import WarehousePaths
from ..report.files import run_in
from .destination import Destination
from .files import Files
from .folder import Folder
from .receipts import last_receipt, receipt_of, save


def destinations(settings: Settings, made: Tables | None = None) -> list[Destination]:
    """The files, and those of `[delivery]`. `made` is the run that this command has just stored."""
    out = settings.out if made else _out(settings)
    # A folder that only an earlier command named may have been a temporary one.
    files: list[Destination] = [Files(out, made, may_be_gone=out.absolute() != settings.out.absolute())] if out else []
    return files + [destination_at(place, settings.delivery.prefix) for place in settings.delivery.places]


def destination_at(place: str | Path, prefix: str) -> Destination:
    """A place is a folder, or a database's URL."""
    if isinstance(place, Path):
        return Folder(place)
    from .database import Database  # SQLAlchemy is slow to import.

    return Database(place, prefix)


def note_destinations(settings: Settings, made: Tables) -> None:
    """Before the run is stored, so that they are known to be behind whenever the process dies."""
    finished_utc: datetime = made["results.runs"]["finished_utc"].item()
    for destination in destinations(settings, made):
        receipt = receipt_of(settings.db, destination)
        receipt.owed_from_utc = min(receipt.owed_from_utc or finished_utc, finished_utc)
        save(settings.db, destination.kind, receipt)


def _out(settings: Settings) -> Path | None:
    """A command that names no folder means the one that the plans have been going to."""
    if "out" in settings.model_fields_set:
        return settings.out
    receipt = last_receipt(settings.db, "files")
    if receipt and receipt.warehouse == str(WarehousePaths(settings.db).file):
        return Path(receipt.name)
    return settings.out if run_in(settings.out) in list_runs(settings.db)["run_id"].to_list() else None
