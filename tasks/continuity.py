"""Sees that an export is not this plant today, though it is whole and each of its rows is valid."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl

from ..schemas.ids import id_key
from ..schemas.settings import Settings
from ..sql.runner import Tables

COMPARED = ("raw.files", "results.orders")
MOST_DAYS_AHEAD = 7
"""An export on the last working day may well be as of the start of the next week."""


def signs_of_a_break(tables: Tables, in_force: Tables | None, settings: Settings) -> list[str]:
    """Beside the plan in force, if there is one. Each sign is a clause about the snapshot."""
    as_of = tables["clean.snapshot"]["as_of"].item()
    signs = [_too_far_ahead(as_of, settings)]
    if in_force and settings.schedule.max_shrink_share < 1:
        signs += [_lost_progress(tables, in_force), _other_orders(tables, in_force, as_of)]
    return list(filter(None, signs))


def _too_far_ahead(as_of: datetime, settings: Settings) -> str | None:
    ahead = as_of - datetime.now(ZoneInfo(settings.timezone) if settings.timezone else None).replace(tzinfo=None)
    if settings.as_of or ahead <= timedelta(MOST_DAYS_AHEAD):
        return None
    return f"it is as of {as_of:%Y-%m-%d %H:%M}, which is {ahead.days:,} days from now"


def _lost_progress(tables: Tables, in_force: Tables) -> str | None:
    """A table with no rows says that nothing has begun. A missing one says nothing."""
    rows = in_force["raw.files"].filter(table_name="progress")["row_count"].sum()
    if not rows or "progress" in tables["raw.files"]["table_name"]:
        return None
    return "it has no progress table, and the plan in force had one, so work that has begun is planned again"


def _other_orders(tables: Tables, in_force: Tables, as_of: datetime) -> str | None:
    """A whole new order book is natural only once every order of the last was both due and planned to be done."""
    before = in_force["results.orders"].filter(pl.col("status").is_in(["on_time", "late"]))
    still_open = before.filter(pl.max_horizontal("end", "due") > as_of)
    read = {id_key(name) for table in ("valid.orders", "clean.set_aside_orders") for name in tables[table]["order_id"]}
    if still_open.is_empty() or read & set(map(id_key, in_force["results.orders"]["order_id"].drop_nulls())):
        return None
    return f"it has no order in common with the plan in force, not even {still_open.sort('end')['order_id'][-1]}"
