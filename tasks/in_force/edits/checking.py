"""Holds a finished plan against the edits that no rule of the audit covers."""

from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from ....schemas.edits import Keeping, Move
from ....schemas.ids import id_key
from ....sql.runner import Tables
from ...findings import Finding
from ...wording import counted
from .news import news_of


def unmet_edits(tables: Tables, was_searched: bool) -> Iterator[Finding]:
    """A search may give a moved operation another place on its machine."""
    lots = tables["results.operations"].filter(stage=2).group_by("order_id").agg(pl.max("lots"))
    split = (
        tables["clean.orders"].join(tables["derived.begun_orders"], on="order_id", how="anti").join(lots, "order_id")
    )
    for row in split.filter(pl.col("lots") != pl.col("fixed_lots")).sort("line").iter_rows(named=True):
        message = (
            f"order {row['order_id']} is to run in {counted(row['fixed_lots'], 'lot')}, but its spools allow no such "
            f"split; it runs in {row['lots']}, the nearest count that they do"
        )
        remedy = "Choose that count, or add a spool type that holds the weight."
        yield Finding("edit_not_met", "orders", row["order_id"], message, remedy, row["line"], "fixed_lots")
    standing = set(tables["results.edits"]["order_id", "machine_id"].rows())
    news = news_of(tables)
    for edit in news:
        if isinstance(edit, Keeping) and (edit.order_id, edit.machine_id) in standing:
            after = edit.after if isinstance(edit, Move) and edit is news[-1] and not was_searched else None
            if cause := _why_not_there(tables, edit, after):
                message = f"order {edit.order_id} was put on {edit.machine_id}, but {cause}"
                yield Finding("edit_not_met", None, edit.order_id, message, "To insist, fix its start there.")


def _why_not_there(tables: Tables, edit: Keeping, after: str | None) -> str | None:
    operations = tables["results.operations"]
    queue = operations.filter(machine_id=edit.machine_id).sort("position")["order_id"].to_list()
    if edit.order_id not in queue:
        is_planned = edit.order_id in operations["order_id"]
        return "its other bunchers suit it better, or that one does not fit it" if is_planned else None
    ahead = [id_key(before) for before, order_id in pairwise(queue) if order_id == edit.order_id]
    if after and id_key(after) not in ahead:
        return f"pinned, frozen or fixed work keeps it from following {after}"
    return None
