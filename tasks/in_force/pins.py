"""Keeps pins and fixed starts when one plan takes the place of another."""

from collections import defaultdict

import polars as pl

from ...sql.runner import Row

IS_HELD = pl.col("pinned") | pl.col("fixed_start")


def with_holds_of(plan: pl.DataFrame, holding: pl.DataFrame, progress: pl.DataFrame) -> pl.DataFrame:
    """The plan with the other's holds. An order whose rows contradict them is taken from the other."""
    holding = _released_once_begun(holding, progress)
    theirs = _by_order(holding.filter(IS_HELD.any().over("order_id")))
    if not theirs:
        return plan
    is_concerned = pl.col("order_id").is_in(list(theirs))
    ours = _by_order(plan.filter(is_concerned))
    rows = [row for order_id, other in theirs.items() for row in _marked(ours[order_id], other) or other]
    return pl.concat([plan.filter(~is_concerned), pl.DataFrame(rows, plan.schema)])


def mark(rows: list[Row], held: Row) -> Row | None:
    """Holds the one of an order's rows that stands for the held operation, if one does, and gives it."""
    there = [row for row in rows if row["machine_id"] == held["machine_id"]]
    if not there:
        return None
    row = min(there, key=lambda row: abs(row["start"] - held["start"]))
    row["pinned"] |= held["pinned"]
    if held["fixed_start"] and not row["fixed_start"]:
        end = row["end"] and row["end"] + (held["start"] - row["start"])
        row |= {"fixed_start": True, "start": held["start"], "end": end}
    return row


def _marked(ours: list[Row], theirs: list[Row]) -> list[Row] | None:
    held, free = [row for row in theirs if row["pinned"] or row["fixed_start"]], list(ours)
    if any(row["stage"] == 2 for row in held) and not _is_made_alike(ours, theirs):
        return None
    for operation in held:
        if not (row := mark(free, operation)):
            return None
        free.remove(row)
    return ours


def _is_made_alike(ours: list[Row], theirs: list[Row]) -> bool:
    """A held lot also holds its order's drawing machine, lot count and spool type. Finished work is not in `ours`."""

    def last_lot(rows: list[Row]) -> int:
        return max((row["lot"] for row in rows if row["stage"] == 2), default=0)

    drawers = {row["machine_id"] for row in ours + theirs if row["stage"] == 1}
    spool_types = {row["spool_type"] for row in ours + theirs} - {None}
    return len(drawers) <= 1 and len(spool_types) <= 1 and last_lot(ours) == last_lot(theirs)


def _released_once_begun(plan: pl.DataFrame, progress: pl.DataFrame) -> pl.DataFrame:
    place = ["order_id", "machine_id"]
    is_to_do = pl.col("start").rank("ordinal").over(place) > pl.col("begun").fill_null(0)
    counted = plan.join(progress.group_by(place).len("begun"), on=place, how="left", maintain_order="left")
    return counted.with_columns(pl.col("pinned", "fixed_start").fill_null(False) & is_to_do).drop("begun")


def _by_order(plan: pl.DataFrame) -> dict[str, list[Row]]:
    rows = defaultdict(list)
    for row in plan.iter_rows(named=True):
        rows[row["order_id"]].append(row)
    return rows
