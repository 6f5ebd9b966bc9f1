"""Puts a run's files into a folder: all of them or none. A planner's edits are never overwritten."""

import re
import shutil
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from ...sql.runner import Tables
from ..explain import with_reasons
from ..files import copy_access, remove_drafts, replace_together

PLAN_COLUMNS = ("order_id", "stage", "lot", "machine_id", "start", "end", "spool_type")


def write_files(tables: Tables, out: Path) -> list[Path]:
    """Write plan.csv, plan.xlsx and report.html. An edited plan.xlsx that was in the way follows them in the list."""
    from . import page, workbook  # Their libraries are slow to import, and most commands write no files.

    tables = with_reasons(tables)
    writers = {"plan.csv": _write_csv, "plan.xlsx": workbook.write_workbook, "report.html": page.write_page}
    out.mkdir(parents=True, exist_ok=True)
    kept = _keep_edited(out / "plan.xlsx")
    run_id = tables["results.runs"]["run_id"].item()
    written = replace_together(
        {out / name: partial(write, tables) for name, write in writers.items()},
        if_open=lambda path: path.with_stem(f"{path.stem}-{run_id}"),
    )
    return written + kept


def _write_csv(tables: Tables, path: Path) -> None:
    plan = tables["results.operations"].select(PLAN_COLUMNS).sort("stage", "machine_id", "start")
    plan.write_csv(path, datetime_format="%Y-%m-%d %H:%M:%S")


def _keep_edited(workbook: Path) -> list[Path]:
    if not workbook.is_file() or not _was_edited(workbook):
        return []
    saved = datetime.fromtimestamp(workbook.stat().st_mtime)
    kept = workbook.with_stem(f"{workbook.stem}-edited-{saved:%Y%m%d-%H%M%S}")
    copy_access(workbook, shutil.copyfile(workbook, kept))
    return [kept]


def _was_edited(path: Path) -> bool:
    """Whether another program has saved the workbook since it was written."""
    try:
        with ZipFile(path) as archive:
            properties = archive.read("docProps/core.xml")
    except (BadZipFile, KeyError):
        return True
    times = re.findall(rb"<dcterms:(?:created|modified)[^>]*>([^<]+)", properties)
    return len(times) != 2 or times[0] != times[1] or b">wireplan</cp:lastModifiedBy>" not in properties


def remove_leftovers(files: Iterable[Path], started_utc: datetime) -> None:
    """A draft that is older than this whole run has lost its writer."""
    remove_drafts(files, older_than=started_utc.replace(tzinfo=UTC).timestamp())
