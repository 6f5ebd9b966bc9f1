"""Keeps locks, which are pins and fixed starts, when one plan takes the place of another."""

from collections import Counter, defaultdict

import polars as pl

from ...sql.runner import Row, Tables
from ..ledger import Confirmation, Terms, book

IS_LOCKED = pl.col("pinned") | pl.col("fixed_start")


def with_locks_of(plan: pl.DataFrame, locking: pl.DataFrame, tables: Tables, done_tolerance: float) -> pl.DataFrame:
    """The plan with the other's locks. An order whose rows contradict them is taken from the other."""
    locking = _released_once_begun(locking, tables, done_tolerance)
    theirs = _by_order(locking.filter(IS_LOCKED.any().over("order_id")))
    if not theirs:
        return plan
    is_concerned = pl.col("order_id").is_in(list(theirs))
    ours = _by_order(plan.filter(is_concerned))
    rows = [row for order_id, other in theirs.items() for row in _marked(ours[order_id], other) or other]
    return pl.concat([plan.filter(~is_concerned), pl.DataFrame(rows, plan.schema)])


def mark(rows: list[Row], locked: Row) -> Row | None:
    """Locks the one of an order's rows that stands for the locked operation, if one does, and gives it."""
    there = [row for row in rows if row["machine_id"] == locked["machine_id"]]
    if not there:
        return None
    row = min(there, key=lambda row: abs(row["start"] - locked["start"]))
    row["pinned"] |= locked["pinned"]
    if locked["fixed_start"] and not row["fixed_start"]:
        end = row["end"] and row["end"] + (locked["start"] - row["start"])
        row |= {"fixed_start": True, "start": locked["start"], "end": end}
    return row


def _marked(ours: list[Row], theirs: list[Row]) -> list[Row] | None:
    locked, free = [row for row in theirs if row["pinned"] or row["fixed_start"]], list(ours)
    if any(row["stage"] == 2 for row in locked) and not _is_made_alike(ours, theirs):
        return None
    for operation in locked:
        if not (row := mark(free, operation)):
            return None
        free.remove(row)
    return ours


def _is_made_alike(ours: list[Row], theirs: list[Row]) -> bool:
    """A locked lot also locks its order's drawing machine, lot count and spool type. Finished work is not in `ours`."""

    def last_lot(rows: list[Row]) -> int:
        return max((row["lot"] for row in rows if row["stage"] == 2), default=0)

    drawers = {row["machine_id"] for row in ours + theirs if row["stage"] == 1}
    spool_types = {row["spool_type"] for row in ours + theirs} - {None}
    return len(drawers) <= 1 and len(spool_types) <= 1 and last_lot(ours) == last_lot(theirs)


def without_met_starts(plan: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """A drawing that began after its start was fixed has met that start. The rest of it is free."""
    paused = tables["derived.progress"].filter(stage=1, state="paused")
    since = pl.col("order_id").replace_strict(paused["order_id"], paused["paused_since"], default=None)
    is_met = ((pl.col("stage") == 1) & (pl.col("start") < since)).fill_null(False)
    return plan.with_columns(pl.col("fixed_start") & ~is_met) if paused.height else plan


def _released_once_begun(plan: pl.DataFrame, tables: Tables, tolerance: float) -> pl.DataFrame:
    begun = _begun_on(plan.filter(IS_LOCKED.any().over("order_id")), tables, tolerance)
    counts = pl.Series([begun[place] for place in plan["order_id", "machine_id"].rows()], dtype=pl.Int64)
    is_to_do = pl.col("start").rank("ordinal").over("order_id", "machine_id") > counts
    return plan.with_columns(pl.col("pinned", "fixed_start").fill_null(False) & is_to_do)


def _begun_on(plan: pl.DataFrame, tables: Tables, tolerance: float) -> Counter[tuple[str, str]]:
    """By order and machine, how many operations have begun, were the order split as in the plan."""
    as_of = tables["clean.snapshot"]["as_of"][0]
    parts = plan.group_by("order_id", "stage").agg(parts=pl.max_horizontal(pl.len(), pl.max("lot")))
    weights = tables["valid.orders"].select("order_id", kg=pl.col("spool_count") * pl.col("spool_kg"))
    progress = tables["valid.progress"]
    rows = progress.join(tables["clean.machines"]["machine_id", "stage"], on="machine_id")
    rows = rows.join(parts.join(weights, on="order_id"), on=["order_id", "stage"])
    begun: Counter[tuple[str, str]] = Counter()
    for (order_id, stage, count, kg), own in rows.group_by("order_id", "stage", "parts", "kg"):
        told = [Confirmation(**row) for row in own.select(progress.columns).iter_rows(named=True)]
        for operation in book(told, Terms(as_of, count, kg / count, tolerance)):
            begun[order_id, operation.machine_id] += stage == 2 or operation.state != "paused"
    return begun


def _by_order(plan: pl.DataFrame) -> dict[str, list[Row]]:
    rows = defaultdict(list)
    for row in plan.iter_rows(named=True):
        rows[row["order_id"]].append(row)
    return rows
