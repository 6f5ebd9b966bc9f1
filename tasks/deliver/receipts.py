"""What each destination was last given: a small file for each beside the warehouse, which may be held or full."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import get_args

from pydantic import BaseModel

from ..files import replace_together
from ..load.paths import WarehousePaths
from .destination import Destination, Kind


class Receipt(BaseModel):
    name: str
    """The destination's."""
    warehouse: str = ""
    """Where the warehouse was. A copy of it elsewhere must not write to the plant's folder unasked."""
    latest: str | None = None
    owed_from_utc: datetime | None = None
    """Plans that finished before this need not be delivered."""
    fault: str | None = None
    """Why the last delivery failed, if it did."""


def receipt_file(db: Path, kind: Kind) -> Path:
    return WarehousePaths(db).destinations / f"{kind}.json"


def last_receipt(db: Path, kind: Kind) -> Receipt | None:
    """A warehouse has one destination of each kind: the one that was named last."""
    try:
        return Receipt.model_validate_json(receipt_file(db, kind).read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError):
        return Receipt(name=f"the {kind}", fault=f"{receipt_file(db, kind)} cannot be read.")


def receipt_of(db: Path, destination: Destination) -> Receipt:
    receipt = last_receipt(db, destination.kind)
    return receipt if receipt and receipt.name == destination.name else Receipt(name=destination.name)


def save(db: Path, kind: Kind, receipt: Receipt) -> None:
    file, receipt = receipt_file(db, kind), receipt.model_copy(update={"warehouse": str(WarehousePaths(db).file)})
    with suppress(OSError):  # A full disk here is no reason to keep the plan from the plant.
        if receipt != last_receipt(db, kind):
            file.parent.mkdir(parents=True, exist_ok=True)
            replace_together({file: lambda draft: draft.write_text(receipt.model_dump_json(indent=2), "utf-8")})


def failing(db: Path) -> set[Kind]:
    return {kind for kind in get_args(Kind) if (receipt := last_receipt(db, kind)) and receipt.fault}
