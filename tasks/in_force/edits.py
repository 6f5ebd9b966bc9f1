"""The planner's own word on orders and starts, which outlasts the snapshot that it was given on.

`in_force.edits` lists the edits, and what they replace. Deriving makes them in `clean.orders`, and keeps those that
are not spent as `clean.edits`.
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import polars as pl

from ...schemas.inputs import empty
from ...schemas.inputs.machine_time import as_stored_text
from ...schemas.results.planning import Edits
from ...sql.runner import Row, Tables
from ..findings import Finding
from .locks import mark

FIXED_START = "fixed_start"
ORDER_CELLS: dict[str, Callable[[str], Any]] = {
    "due": datetime.fromisoformat,
    "priority": float,
    "must_be_on_time": lambda text: text == "true",
}
"""The columns of `orders` that a planner may edit, and how each is read back from its text."""


def plan_in_force(tables: Tables) -> pl.DataFrame:
    """The snapshot's own, unless another has taken its place."""
    return tables["in_force.plan" if "in_force.plan" in tables else "valid.current_plan"]


def edits_of(tables: Tables) -> pl.DataFrame:
    return tables.get("in_force.edits", empty(Edits))


def as_edits(rows: list[Row]) -> pl.DataFrame:
    return pl.DataFrame(
        [{name: as_stored_text(value) for name, value in row.items()} for row in rows], empty(Edits).schema
    )


def snapshot_orders(tables: Tables) -> pl.DataFrame:
    """`clean.orders` with the planner's edits undone."""
    return with_cells(tables["clean.orders"], tables["clean.edits"], "snapshot_value")


def with_cells(orders: pl.DataFrame, edits: pl.DataFrame, source: str = "value") -> pl.DataFrame:
    for column, read in ORDER_CELLS.items():
        if texts := dict(edits.filter(column_name=column).select("order_id", source).rows()):
            values = pl.Series([text and read(text) for text in texts.values()], dtype=orders.schema[column])
            edited = pl.col("order_id").replace_strict(list(texts), values, default=pl.col(column))
            orders = orders.with_columns(edited.alias(column))
    return orders


def still_standing(edits: pl.DataFrame, orders: pl.DataFrame) -> tuple[pl.DataFrame, list[Finding]]:
    """The edits of orders that are still listed. A snapshot that has changed the same cell since is newer."""
    edits = edits.join(orders, on="order_id", how="semi", maintain_order="left")
    rows = {row["order_id"]: row for row in orders.join(edits, on="order_id", how="semi").iter_rows(named=True)}
    stands, warnings = [], []
    for order_id, column, value, before in edits["order_id", "column_name", "value", "snapshot_value"].rows():
        now = as_stored_text(rows[order_id].get(column))
        stands.append(now == before)
        if now not in (before, value):
            message = (
                f"order {order_id} had its {column} edited to {value}, but the snapshot has since changed it "
                f"from {before or 'none'} to {now or 'none'}, which now holds"
            )
            remedy = "To keep the edit, make it again in this run's plan.xlsx."
            warnings.append(
                Finding("edit_overruled", "orders", order_id, message, remedy, rows[order_id]["line"], column)
            )
    return edits.filter(pl.Series(stands, dtype=pl.Boolean)), warnings


def with_fixed_starts(plan: pl.DataFrame, edits: pl.DataFrame) -> pl.DataFrame:
    fixed = edits.filter(column_name=FIXED_START)
    is_concerned = pl.col("order_id").is_in(fixed["order_id"].implode())
    rows = plan.filter(is_concerned).to_dicts()
    marked: list[Row | None] = []
    for order_id, machine_id, start in fixed["order_id", "machine_id", "value"].rows():
        locked = {"machine_id": machine_id, "start": datetime.fromisoformat(start), "pinned": False, FIXED_START: True}
        marked.append(mark([row for row in rows if row["order_id"] == order_id and row not in marked], locked))
    return pl.concat([plan.filter(~is_concerned), pl.DataFrame(rows, plan.schema)])


def fixed_start_edits(operations: pl.DataFrame) -> pl.DataFrame:
    rows = operations.select("order_id", "machine_id", value="start", column_name=pl.lit(FIXED_START))
    return as_edits(rows.to_dicts())


def without_spent_edits(tables: Tables) -> pl.DataFrame:
    """An edit lasts until its order is done; a fixed start until its operation begins, or it is released."""
    edits, done = edits_of(tables), tables["derived.begun_orders"].filter("is_done")
    is_fixed, key = pl.col("column_name") == FIXED_START, ["order_id", "machine_id", "value"]
    fixed = edits.filter(is_fixed).join(fixed_start_edits(tables["derived.fixed_starts"]), on=key, how="semi")
    return pl.concat([edits.filter(~is_fixed).join(done, on="order_id", how="anti"), fixed]).sort(pl.all())
