"""Puts a run's files into a folder: all of them or none. A planner's edits are never overwritten."""

import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import polars as pl

from ...sql.runner import Tables
from ..explain import with_reasons
from ..files import copy_access, remove_drafts, replace_together

PLAN_COLUMNS = ("order_id", "stage", "lot", "machine_id", "start", "end", "spool_type")
FILE_NAMES = ("plan.csv", "plan.xlsx", "report.html")
"""In the order in which they are replaced."""
_PAGE_FOOT = re.compile(rb"<footer>\s*Run ([\w-]+)")


def write_files(tables: Tables, out: Path) -> list[Path]:
    """Write plan.csv, plan.xlsx and report.html. An edited plan.xlsx that was in the way follows them in the list."""
    from . import page, workbook  # Their libraries are slow to import, and most commands write no files.

    tables = with_reasons(tables)
    writers = dict(zip(FILE_NAMES, (_write_csv, workbook.write_workbook, page.write_page), strict=True))
    out.mkdir(parents=True, exist_ok=True)
    kept = _keep_edited(out / "plan.xlsx")
    run_id = tables["results.runs"]["run_id"].item()
    written = replace_together(
        {out / name: partial(write, tables) for name, write in writers.items()},
        if_open=lambda path: path.with_stem(f"{path.stem}-{run_id}"),
    )
    return written + kept


def run_in(out: Path) -> str | None:
    """The run whose files a folder holds. The page tells, as it is replaced last and nobody edits it."""
    with suppress(OSError):
        if foot := _PAGE_FOOT.search((out / "report.html").read_bytes()):
            return foot[1].decode()
    return None


def withdraw_files(out: Path, run_id: str) -> list[Path]:
    """Rename them, so that nobody takes them for the plan in force."""
    files = [out / name for name in FILE_NAMES if (out / name).exists()]
    return [file.replace(file.with_stem(f"{file.stem}-withdrawn-{run_id}")) for file in files]


def formula_warnings(tables: Tables) -> list[str]:
    """plan.csv has each id as it is, since an ERP must know it again."""
    ids = tables["results.operations"].select(PLAN_COLUMNS).select(pl.col(pl.String)).unpivot()["value"]
    formulas = ids.filter(ids.str.contains(r"^\s*[=+@-]") & ~ids.str.contains(r"^[+-]?[0-9.,]*$"))
    return [
        f"plan.csv has an id that a spreadsheet would run as a formula: {first[:50]}. "
        "Open plan.xlsx, which keeps it as text, and leave plan.csv to programs."
        for first in formulas.head(1)
    ]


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
