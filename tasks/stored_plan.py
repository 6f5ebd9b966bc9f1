"""Reads back a run that made a plan."""

from collections.abc import Iterable
from pathlib import Path

from ..schemas.errors import InputError
from ..sql.runner import Tables
from .load import read_run
from .load.migrate import run_tables


def read_stored_plan(db: Path, run: str | None = None, only: Iterable[str] | None = None) -> Tables:
    """Like `read_run`, without the snapshot's raw text. A failed run or a tuning sweep is refused."""
    names = only or [name for name in run_tables() if name == "raw.files" or not name.startswith("raw.")]
    tables = read_run(db, run, {"results.runs", *names})
    run_id, kind = tables["results.runs"].select("run_id", "kind").row(0)
    if kind not in ("plan", "scenario"):
        raise InputError(f"Run {run_id} is a {kind} run, and has no plan. `wireplan runs` lists the others.")
    return tables
