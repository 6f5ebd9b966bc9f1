"""Compares what a destination holds with the plan in force, and mends the difference."""

import shutil
from datetime import datetime
from pathlib import Path
from typing import NamedTuple, get_args

import polars as pl

from ...schemas.errors import InputError, WireplanError, explain
from ...schemas.settings import Settings
from ..load import list_runs
from ..load.paths import WarehousePaths
from .destination import Delivered, Destination, Holding, Kind
from .places import destinations
from .receipts import Receipt, last_receipt, receipt_file, receipt_of, save


class Lag(NamedTuple):
    """A destination that is behind."""

    name: str
    run_ids: list[str]
    """The runs that it lacks, or has wrong."""
    message: str


class Plans:
    """The runs that are or have been in force, oldest first."""

    def __init__(self, db: Path) -> None:
        runs = list_runs(db).reverse()
        plans = runs.filter(pl.col("kind").is_in(["plan", "withdrawn"]))
        self.known: set[str] = set(runs["run_id"])
        self.kinds: dict[str, str] = dict(plans["run_id", "kind"].rows())
        self.finished_utc: dict[str, datetime] = dict(plans["run_id", "finished_utc"].rows())
        self.in_force = next((run_id for run_id, kind in reversed(self.kinds.items()) if kind == "plan"), None)

    def owed(self, holding: Holding | None, receipt: Receipt) -> list[str]:
        """The runs to deliver, and none if it is up to date. Where its holding does not show, the receipt tells."""
        latest = holding.latest if holding else receipt.latest
        is_behind = latest != self.in_force or (not holding and bool(receipt.fault))
        owed = {self.in_force or latest} if is_behind else set()
        if holding and (holding.kinds or not holding.latest):  # It keeps a history.
            owed |= {run_id for run_id, kind in holding.kinds.items() if kind != self.kinds.get(run_id)}
            owed |= self._missed(holding, receipt)
        return [run_id for run_id in self.kinds if run_id in owed]

    def _missed(self, holding: Holding, receipt: Receipt) -> set[str]:
        """Those made while it was away. Older ones may have been deleted there on purpose."""
        held = [self.finished_utc[run_id] for run_id in holding.kinds if run_id in self.kinds]
        since = receipt.owed_from_utc or max(held, default=datetime.max)
        return {run_id for run_id, at in self.finished_utc.items() if at >= since and run_id not in holding.kinds}


def bring_up(db: Path, destination: Destination) -> Delivered | None:
    """Give it what it lacks, if anything. A fault is noted in its receipt, and raised."""
    if not Plans(db).kinds:
        return None
    paths = WarehousePaths(db)
    with paths.locked("deliver"):
        plans, receipt, delivered = Plans(db), receipt_of(db, destination), None
        try:
            holding = _holding(destination, plans, receipt)
            if conflict := _conflict(destination, holding, plans, receipt):
                raise InputError(conflict)
            if owed := plans.owed(holding, receipt):
                delivered = destination.take(db, owed, plans.in_force)
        except Exception as error:
            save(db, destination.kind, receipt.model_copy(update={"fault": explain(error)}))
            raise
        latest = delivered.latest if delivered else plans.in_force
        owed_from = max(plans.finished_utc.values()) + datetime.resolution
        save(db, destination.kind, Receipt(name=destination.name, latest=latest, owed_from_utc=owed_from))
        if destination.kind != "files":
            shutil.rmtree(paths.undelivered, ignore_errors=True)
    return delivered


def lags(settings: Settings) -> list[Lag]:
    """Of every destination that the settings name, or that has a receipt. Nothing is written."""
    plans, found = Plans(settings.db), []
    for destination in destinations(settings) if plans.kinds else ():
        receipt = receipt_of(settings.db, destination)
        try:
            holding = destination.holding(patient=False)
        except (WireplanError, OSError) as error:
            holding = None
            if plans.owed(None, receipt):
                receipt.fault = explain(error)
        if conflict := _conflict(destination, holding, plans, receipt):
            found.append(Lag(destination.name, plans.owed(holding, receipt), conflict))
        elif owed := plans.owed(holding, receipt):
            remedy = "`wireplan publish` with the same settings tries again."
            found.append(_lag(plans, owed, holding.latest if holding else receipt.latest, receipt, remedy))
    return found + lags_out_of_reach(settings)


def lags_out_of_reach(settings: Settings) -> list[Lag]:
    """Of the destinations that these settings do not name. No password is stored, so only their receipts tell."""
    plans, found = Plans(settings.db), []
    reached = {destination.kind for destination in destinations(settings)}
    remedy = "Give `wireplan publish` the settings that name it, with --config. If it is out of use, delete {}."
    for kind in get_args(Kind):
        receipt = None if kind in reached else last_receipt(settings.db, kind)
        if receipt and (owed := plans.owed(None, receipt)):
            found.append(_lag(plans, owed, receipt.latest, receipt, remedy.format(receipt_file(settings.db, kind))))
    notes = WarehousePaths(settings.db).undelivered
    if not settings.delivery.places and (owed := sorted(note.name for note in notes.glob("[0-9]*"))):
        found.append(Lag("[delivery]", owed, f"Run {owed[-1]} is not delivered to [delivery]. {remedy.format(notes)}"))
    return found


def _holding(destination: Destination, plans: Plans, receipt: Receipt) -> Holding | None:
    """One that has had all that it should may be away without that being a fault."""
    is_due = bool(plans.owed(None, receipt))
    try:
        return destination.holding(patient=is_due)
    except (WireplanError, OSError):
        if is_due:
            raise
        return None


def _conflict(destination: Destination, holding: Holding | None, plans: Plans, receipt: Receipt) -> str | None:
    """Two warehouses would take a history from each other for ever. Files are simply replaced."""
    if destination.kind == "files" or not holding or holding.latest in (None, receipt.latest, *plans.known):
        return None
    return (
        f"The latest plan of {destination.name} is run {holding.latest}, from another warehouse, so nothing is "
        "delivered there. Give each warehouse a delivery.prefix and folder of its own. To take this one over, "
        "name it once in `wireplan export --delivery`."
    )


def _lag(plans: Plans, owed: list[str], latest: str | None, receipt: Receipt, remedy: str) -> Lag:
    if not plans.in_force:
        state = f"The withdrawal of run {owed[-1]} is not delivered to {receipt.name}"
    elif latest == plans.in_force:
        state = f"Run {owed[-1]} is not delivered to {receipt.name}"
    else:
        held = (
            f", which has {'the withdrawn ' * (plans.kinds.get(latest) == 'withdrawn')}run {latest}" if latest else ""
        )
        state = f"The plan in force, run {plans.in_force}, is not delivered to {receipt.name}{held}"
    return Lag(receipt.name, owed, " ".join(filter(None, [f"{state}.", receipt.fault, remedy])))
