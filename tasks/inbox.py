"""Picks the week's snapshot from the folder that the ERP exports to, and refuses a stale one."""

import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

import polars as pl

from ..schemas.errors import InputError
from ..schemas.settings import Settings
from ..sql.runner import Tables
from .extract import extract
from .extract.find.files import WORKBOOK_SUFFIXES
from .extract.find.folder import stem_of
from .extract.find.naming import table_named
from .validate import validate

POLL_SECONDS = 1.0
_SNAPSHOT_SUFFIXES = {".zip", *WORKBOOK_SUFFIXES}
_UNFINISHED_SUFFIXES = {".tmp", ".part", ".partial", ".filepart", ".crdownload"}


class Export(NamedTuple):
    """A snapshot as the file system shows it at one moment."""

    written: float
    path: Path
    sizes: frozenset[tuple[Path, int]]


class Choice(NamedTuple):
    snapshot: Path
    warning: str | None = None


def choose_snapshot(settings: Settings) -> Choice:
    """The newest export, once it is complete and at rest. When the wait is over, the newest fresh one that is."""
    schedule = settings.schedule
    deadline = time.monotonic() + schedule.wait_minutes * 60
    judge = _Judge(settings)
    while True:
        exports = _exports(settings)
        fresh = [export for export in exports if _age_hours(export) <= schedule.max_age_hours]
        faults = {export: judge.unrest(export) for export in fresh}
        if fresh and not (faults[fresh[0]] or judge.gap(fresh[0])):
            return Choice(fresh[0].path)
        if time.monotonic() >= deadline:
            break
        time.sleep(POLL_SECONDS)
    if not fresh:
        raise InputError(_nothing_fresh(exports, settings))
    newest = fresh[0]
    fault = faults[newest] or judge.gap(newest)
    for older in fresh[1:]:
        if not (faults[older] or judge.gap(older)):
            return Choice(older.path, f"{newest.path} {fault}, so the older {older.path.name} is taken.")
    if faults[newest]:
        raise InputError(f"{newest.path} {fault} after {schedule.wait_minutes:g} minutes. Check the export job.")
    return Choice(newest.path)  # Its findings will say what it lacks.


def refuse_stale(tables: Tables, settings: Settings) -> None:
    """An old export that is copied again, or a database that is no longer fed, looks new in all but its `as_of`."""
    as_of = tables["clean.snapshot"]["as_of"].item()
    now = datetime.now(ZoneInfo(settings.timezone) if settings.timezone else None).replace(tzinfo=None)
    age_hours = (now - as_of).total_seconds() / 3600
    if age_hours > settings.schedule.max_age_hours:
        raise InputError(f"The snapshot is stale: it is as of {as_of:%Y-%m-%d %H:%M}, {_too_old(age_hours, settings)}")


class _Judge:
    """Says why an export cannot be planned yet."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._first_seen: dict[Export, float] = {}
        self._gaps: dict[Export, str | None] = {}

    def unrest(self, export: Export) -> str | None:
        # Our own watch counts too, as a file server's clock may be ahead of ours.
        watched = time.monotonic() - self._first_seen.setdefault(export, time.monotonic())
        at_rest = max(watched, time.time() - export.written) >= self._settings.schedule.settle_seconds
        unfinished = any(path.suffix.lower() in _UNFINISHED_SUFFIXES for path, _ in export.sizes)
        return None if at_rest and not unfinished else "is still being written"

    def gap(self, export: Export) -> str | None:
        if export not in self._gaps:
            self._gaps[export] = self._find_gap(export.path)
        return self._gaps[export]

    def _find_gap(self, snapshot: Path) -> str | None:
        try:
            raw = extract(str(snapshot), self._settings)
        except InputError:
            return "cannot be read"
        if unreadable := raw["raw.files"].filter(pl.col("form").is_null())["file"].to_list():
            return f"has an unreadable {unreadable[0]}"
        missing = validate(raw, self._settings)["results.findings"].filter(check_name="missing_table")["table_name"]
        return f"lacks {', '.join(missing)}" if len(missing) else None


def _exports(settings: Settings) -> list[Export]:
    """Newest first. An inbox that holds the tables themselves is the only export."""
    inbox = settings.schedule.inbox
    entries = _visible(inbox) if inbox.is_dir() else []
    if any(entry.is_file() and _is_the_table_of_orders(entry, settings) for entry in entries):
        entries = [inbox]
    exports = []
    for entry in entries:
        with suppress(FileNotFoundError):  # Exporters rename their files as they finish them.
            if entry.is_dir() or entry.suffix.lower() in _SNAPSHOT_SUFFIXES:
                exports.append(_look_at(entry))
    return sorted(exports, key=lambda export: (export.written, export.path), reverse=True)


def _is_the_table_of_orders(file: Path, settings: Settings) -> bool:
    """A dated workbook or zip, such as orders_20261109.xlsx, is an export of its own."""
    may_be_dated = file.suffix.lower() not in _SNAPSHOT_SUFFIXES
    return table_named(stem_of(file.name), settings.inputs, stamped=may_be_dated) == "orders"


def _look_at(snapshot: Path) -> Export:
    files = {path: path.stat() for path in (_visible(snapshot) if snapshot.is_dir() else [snapshot])}
    # Not the folder's own time, which changes when someone merely opens an old workbook in it.
    written = max((status.st_mtime for status in files.values()), default=snapshot.stat().st_mtime)
    return Export(written, snapshot, frozenset((path, status.st_size) for path, status in files.items()))


def _visible(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if not path.name.startswith((".", "~$"))]


def _age_hours(export: Export) -> float:
    return (time.time() - export.written) / 3600


def _nothing_fresh(exports: list[Export], settings: Settings) -> str:
    if exports:
        return f"The newest snapshot is stale: {exports[0].path} is {_too_old(_age_hours(exports[0]), settings)}"
    return f"There is no snapshot in {settings.schedule.inbox.absolute()}. Check the export job, and [schedule] inbox."


def _too_old(age_hours: float, settings: Settings) -> str:
    return (
        f"{age_hours:,.0f} hours old, and the limit is {settings.schedule.max_age_hours:g}. "
        "Check the export job, or raise [schedule] max_age_hours."
    )
