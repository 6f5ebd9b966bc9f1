"""Sends runs to each place."""

from collections.abc import Iterable
from pathlib import Path

from ...schemas.errors import WireplanError
from ...schemas.passwords import without_password
from .folder import write_folder
from .parcel import pack


def deliver(db: Path, run_ids: Iterable[str], places: Iterable[str | Path], prefix: str) -> None:
    """A place is a folder, or a database's URL. One that fails does not hold up the others."""
    parcel, faults = pack(db, run_ids), []
    for place in places if parcel.runs else ():
        try:
            if isinstance(place, Path):
                write_folder(parcel, place)
            else:
                from .database import write_database  # SQLAlchemy is slow to import.

                write_database(parcel, place, prefix)
        except WireplanError as error:
            faults.append(error)
    if faults:
        raise type(faults[0])("\n".join(map(str, faults)))


def shown(places: Iterable[str | Path]) -> str:
    return " and ".join(without_password(str(place)) for place in places)
