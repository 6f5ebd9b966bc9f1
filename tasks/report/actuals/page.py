"""Writes the page. It needs no script."""

from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from ....sql.runner import Tables
from ...files import replace_together
from ..templates import templates_in
from .weeks import caveats, on_time_text

ASSETS = Path(__file__).parents[1] / "assets"
SHOWN_DAYS = 28
_HOURS = ("up_hours", "busy_hours", "planned_busy_hours")


def write_actuals_page(tables: Tables, out: Path) -> Path:
    load, moments = tables["actuals.machine_days"], tables["history.snapshots"]["as_of"]
    days = load["day"].unique().sort().tail(SHOWN_DAYS)
    weeks = tables["actuals.weeks"].sort("week", descending=True).to_dicts()
    page = (
        templates_in(ASSETS)
        .get_template("actuals.html")
        .render(
            since=moments.min(),
            until=moments.max(),
            snapshots=len(moments),
            caveats=caveats(tables),
            weeks=[week | {"on_time": on_time_text(week)} for week in weeks],
            days=days.to_list(),
            groups=_groups(load.filter(pl.col("day").is_in(days.implode()))),
        )
    )
    out.mkdir(parents=True, exist_ok=True)
    write = partial(Path.write_text, data=page, encoding="utf-8", newline="\n")
    return replace_together({out / "actuals.html": write})[0]


def _groups(load: pl.DataFrame) -> list[dict[str, Any]]:
    """Each stage at each location: its own row, and then those of its machines."""
    groups = load.sort("stage", "location", "machine_id").group_by("stage", "location", maintain_order=True)
    return [
        {
            "total": _row(f"{'Drawing' if stage == 1 else 'Bunching'} at {location}", rows),
            "machines": [_row(str(name), own) for (name,), own in rows.group_by("machine_id", maintain_order=True)],
        }
        for (stage, location), rows in groups
    ]


def _row(name: str, rows: pl.DataFrame) -> dict[str, Any]:
    days = rows.group_by("day").agg(pl.sum(*_HOURS)).rows_by_key("day", named=True, unique=True)
    return {"name": name, "days": days, **rows.select(pl.sum(*_HOURS)).row(0, named=True)}
