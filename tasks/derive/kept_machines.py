"""Closes a stage's other machines to an order that an edit keeps on its own."""

from collections.abc import Collection

import polars as pl

from ...sql.database import RunDatabase
from ..in_force.edits import edits_of, kept_machines


def close_other_machines(tables: RunDatabase, but_for: Collection[str]) -> set[str]:
    """Return the orders concerned. A machine on which one has begun stays open to it."""
    kept = kept_machines(edits_of(tables), tables).filter(~pl.col("order_id").is_in(list(but_for)))
    if kept.height:
        tables["in_force.kept_machines"] = kept
        tables.change(
            "derived.routings",
            """delete from derived.routings
            where (order_id, stage) in (select (order_id, stage) from in_force.kept_machines)
            and (order_id, machine_id) not in (
                select (order_id, machine_id) from in_force.kept_machines
                union all select (order_id, machine_id) from derived.progress
            )""",
        )
    return set(kept["order_id"])
