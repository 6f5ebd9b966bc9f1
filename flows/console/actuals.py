"""What `wireplan report --actuals` prints."""

import polars as pl

from ...sql.runner import Row
from ...tasks.report.actuals import on_time_text
from ...tasks.wording import figure_text
from .terminal import aligned

_ORDERS = ("due", "late", "unknown")
_WORK = {"setup_mm": ("setup, mm", 1), "moves": ("moves", 0), "wip_tonne_days": ("tonne-days waiting", 0)}


def weeks_text(weeks: pl.DataFrame) -> str:
    header = ["week of", *_ORDERS, "on time", *(title for title, _ in _WORK.values())]
    return f"What was planned is in brackets.\n{aligned([header, *map(_cells, weeks.iter_rows(named=True))], 1)}"


def _cells(week: Row) -> list[str]:
    planned = f" ({week['planned_on_time_share']:.1%})" if week["due_orders"] else ""
    return [
        f"{week['week']}{'' if week['is_whole'] else ', part'}",
        *(figure_text(week[f"{name}_orders"]) for name in _ORDERS),
        on_time_text(week) + planned,
        *(
            f"{figure_text(week[name], decimals)} ({figure_text(week[f'planned_{name}'], decimals)})"
            for name, (_, decimals) in _WORK.items()
        ),
    ]
