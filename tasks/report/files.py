"""Puts a run's files into a folder. Each appears whole or not at all, and a planner's edits are never overwritten."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from ...sql.runner import Tables
from .page import write_page
from .workbook import was_edited, write_workbook

PLAN_COLUMNS = ("order_id", "stage", "lot", "machine_id", "start", "end", "spool_type")


def write_files(tables: Tables, out: Path) -> list[Path]:
    """Write plan.csv, plan.xlsx and report.html. An edited plan.xlsx that was in the way follows them in the list."""
    out.mkdir(parents=True, exist_ok=True)
    kept = _keep_edited(out / "plan.xlsx")
    writers = {"plan.csv": _write_csv, "plan.xlsx": write_workbook, "report.html": write_page}
    return [_replace(out / name, write, tables) for name, write in writers.items()] + kept


def _write_csv(tables: Tables, path: Path) -> None:
    plan = tables["results.operations"].select(PLAN_COLUMNS).sort("stage", "machine_id", "start")
    plan.write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")


def _keep_edited(workbook: Path) -> list[Path]:
    if not workbook.is_file() or not was_edited(workbook):
        return []
    saved = datetime.fromtimestamp(workbook.stat().st_mtime)
    kept = workbook.with_stem(f"{workbook.stem}-edited-{saved:%Y%m%d-%H%M%S}")
    kept.write_bytes(workbook.read_bytes())
    return [kept]


def _replace(path: Path, write: Callable[[Tables, Path], None], tables: Tables) -> Path:
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        write(tables, draft)
        try:
            return draft.replace(path)
        except PermissionError:
            # Windows refuses to replace a file that is open in Excel.
            return draft.replace(path.with_stem(f"{path.stem}-{tables['results.runs']['run_id'][0]}"))
    finally:
        draft.unlink(missing_ok=True)


def remove_leftovers(files: Iterable[Path], started_utc: datetime) -> None:
    """A file is drafted as `.NAME.PID` for a moment. A draft that is older than this whole run has lost its writer."""
    for file in files:
        for draft in file.parent.glob(f".{file.name}.[0-9]*"):
            with suppress(OSError):
                if draft.stat().st_mtime < started_utc.replace(tzinfo=UTC).timestamp():
                    draft.unlink()
