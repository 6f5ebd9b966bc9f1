"""Tells from the rows of a planner's file which edits were meant. Only plan.xlsx says how its rows were before."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from ...schemas.edits import Edit, FixStart, Hold, Move, RunNext, Split, TakeBack
from ...schemas.errors import InputError
from ...schemas.ids import find_id
from ...schemas.inputs.limits import MAX_SPOOLS
from ...sql.runner import Tables
from ..extract.plan import own_sheet
from ..findings import Finding
from ..wording import counted
from .edits.places import LOCKS

PLACE = ["order_id", "machine_id"]
LOT_COUNT = "Of"
"""A heading of the sheet Bunching."""


def new_locks(plan: pl.DataFrame, known: pl.DataFrame) -> Iterator[Edit]:
    """The pins and fixed starts of `plan` that `known` lacks."""
    fixed = plan.filter("fixed_start").join(known.filter("fixed_start"), on=[*PLACE, "start"], how="anti")
    for row in fixed.sort("line")[*PLACE, "lot", "start"].iter_rows(named=True):
        yield FixStart(**row)
    pinned = Counter(known.filter("pinned")[PLACE].rows())
    for row in plan.filter("pinned", ~pl.col("fixed_start")).sort("start")[*PLACE, "lot"].iter_rows(named=True):
        pinned[place := (row["order_id"], row["machine_id"])] -= 1
        if pinned[place] < 0:
            yield RunNext(**row)


def cleared_locks(plan: pl.DataFrame, unedited: pl.DataFrame) -> Iterator[Edit]:
    for verb, lock in LOCKS.items():
        cleared = unedited.filter(lock).join(plan.filter(lock), on=PLACE, how="anti").join(plan, "order_id", "semi")
        yield from (TakeBack(of=verb, **row) for row in cleared[PLACE].unique(maintain_order=True).to_dicts())


def moves(plan: pl.DataFrame, unedited: pl.DataFrame) -> Iterator[Edit]:
    """The rows with another machine or start than before, and no lock."""
    moved = plan.join(unedited, on=[*PLACE, "start"], how="anti").filter(~pl.col("pinned"), ~pl.col("fixed_start"))
    for row in moved.sort("line")[*PLACE, "lot", "start"].iter_rows(named=True):
        yield Move(**row)


def splits(path: Path, plan: pl.DataFrame, unedited: pl.DataFrame) -> Iterator[Edit]:
    """An order has another number under Of, or else more or fewer rows on the sheet Bunching."""
    lots = unedited.filter(stage=2).group_by("order_id").agg(pl.max("lot"), pl.len())
    shown, typed = dict(lots["order_id", "lot"].rows()), defaultdict(dict)
    for line, row in (own_sheet(path, "Bunching") or {}).items():
        order_id, text = row.get("Order id") or "", (row.get(LOT_COUNT) or "").strip()
        order_id = order_id if order_id in shown else find_id(order_id, shown)
        if not order_id or not text or text == str(shown[order_id]):
            continue
        if not (text.isascii() and text.isdigit() and 1 <= int(text) <= MAX_SPOOLS):
            raise InputError(f"{path}[Bunching] line {line}: {LOT_COUNT} is '{text}'. Write a number of lots, from 1.")
        typed[order_id][int(text)] = line
    for order_id, counts in typed.items():
        if len(counts) > 1:
            lines = " and ".join(map(str, counts.values()))
            raise InputError(f"{path}[Bunching] lines {lines}: order {order_id} has two lot counts. Give it one.")
        yield Split(order_id=order_id, value=min(counts))
    recounted = plan.filter(stage=2).group_by("order_id").agg(now=pl.len()).join(lots, on="order_id")
    for order_id, now in recounted.filter(pl.col("now") != pl.col("len")).sort("order_id")["order_id", "now"].rows():
        if order_id not in typed:
            yield Split(order_id=order_id, value=now)


def deletions(plan: pl.DataFrame, unedited: pl.DataFrame, tables: Tables) -> tuple[list[Edit], list[Finding]]:
    """An order whose rows are all deleted is held, unless so many are that the sheets have only been cut down."""
    waiting = tables["valid.orders"].join(tables["valid.progress"], on="order_id", how="anti")
    shown = unedited.join(waiting["order_id", "route"], on="order_id").filter(
        pl.when(stage=1).then(pl.col("route") != "bunch").otherwise(pl.col("route") != "draw")
    )
    lacking = shown.join(plan, on=["order_id", "stage"], how="anti")["order_id"].unique().sort()
    gone = lacking.filter(~lacking.is_in(plan["order_id"].implode()))
    if gone.len() > max(1, shown["order_id"].n_unique() // 2):
        message = (
            f"the rows of {counted(gone.len(), 'order')} are deleted, too many for holds, so they are planned afresh"
        )
        return [], [Finding("rows_deleted", "current_plan", None, message, "Filter the rows, and do not delete them.")]
    outcomes = {
        True: ("are deleted, so it is on hold", "To lift that, take the edit back on the sheet Edits of plan.xlsx."),
        False: ("are deleted for one stage, so it is planned afresh", "To hold it, delete all its rows."),
    }
    warnings = [
        Finding("rows_deleted", "current_plan", order_id, f"the rows of order {order_id} {what}", remedy)
        for order_id in lacking
        for what, remedy in [outcomes[order_id in gone]]
    ]
    return [Hold(order_id=order_id) for order_id in gone], warnings
