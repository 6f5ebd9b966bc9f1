"""Jinja for the reports and the board: users' text is escaped, and figures and times are worded alike."""

from datetime import date, datetime, time, timedelta
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..wording import counted, due_text, figure_text, hours_text, moment_text


@cache
def templates_in(*folders: Path) -> Environment:
    templates = Environment(
        loader=FileSystemLoader(folders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # Most are rendered once, so folding their constants would not pay.
    )
    templates.filters |= {"number": figure_text, "share": _share, "hours": hours_text, "counted": counted}
    templates.filters |= {"moment": moment_text, "due": due_text, "day": _day, "short_day": _short_day}
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return templates


def _short_day(day: date | None) -> str:
    return f"{day.day} {day:%b}" if day else ""


def _day(day: date | None, as_of: datetime) -> str:
    return due_text(datetime.combine(day + timedelta(days=1), time()), as_of) if day else ""


def _share(value: float | None) -> str:
    return "–" if value is None else f"{value:.1%}"
