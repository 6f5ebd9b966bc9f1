"""The list of stored runs, with the headline figures of each."""

from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from ...tasks.load import list_runs, open_warehouse, read_run
from ..runtime.messages import printable
from .terminal import aligned

_FIGURES = ("planned_orders", "late_orders", "set_aside_orders", "cost")
_FACTS = ("run_id", "kind", "label", "snapshot", "as_of", "solver", "status", "finished_utc", "published", "error")


class Overview(NamedTuple):
    rows: list[dict[str, Any]]
    older: int
    """How many runs are left out."""


def overview(db: Path, limit: int) -> Overview:
    runs = list_runs(db)
    rows = runs.head(limit).select(_FACTS).to_dicts()
    figures: dict[str, Any] = {}
    if runs["published"].any():
        with open_warehouse(db) as connection:
            summaries = connection.sql(f"select run_id, {', '.join(_FIGURES)} from kpi.summary").fetchall()
        figures = {run_id: values for run_id, *values in summaries}
    for row in rows:
        if not row["published"]:
            kept = read_run(db, row["run_id"], ["kpi.summary"])["kpi.summary"].select(_FIGURES)
            figures[row["run_id"]] = next(kept.iter_rows(), None)
        row |= zip(_FIGURES, figures.get(row["run_id"]) or [None] * len(_FIGURES), strict=True)
    return Overview(rows, runs.height - len(rows))


def listing(stored: Overview) -> str:
    header = ["run", "kind", "label", "snapshot", "as of", "solver", "planned", "late", "set aside", "cost"]
    lines = [aligned([header, *map(_cells, stored.rows)], left_columns=6)]
    if not all(row["published"] for row in stored.rows):
        lines.append("* Kept, but not in the warehouse yet. `wireplan publish` adds it.")
    if stored.older:
        lines.append(f"Older runs not shown: {stored.older:,}. --limit shows more.")
    return printable("\n".join(lines))


def _cells(row: dict[str, Any]) -> list[str]:
    return [
        row["run_id"] + ("" if row["published"] else "*"),
        row["kind"],
        " ".join((row["label"] or "").split()),
        PureWindowsPath(row["snapshot"] or "").name,  # It parts names at either slash.
        f"{row['as_of']:%Y-%m-%d %H:%M}" if row["as_of"] else "",
        row["solver"],
        *("" if row[name] is None else f"{row[name]:,.0f}" for name in _FIGURES),
    ]
