"""Works out the ways to make each order: by the spools' weight limits, and then by `spool_fallback`."""

import polars as pl

from ...schemas.settings import Settings
from ...sql.database import RunDatabase
from ..findings import Finding

WAYS = ("derived.spool_options", "derived.buncher_fits", "derived.order_fits", "derived.combinations")
LOADS = {"order_id": pl.String, "components": pl.Int64, "pairing": pl.Int64, "spool_type": pl.String}


def derive_combinations(tables: RunDatabase, settings: Settings) -> None:
    """Which orders must fall back is known only once the ways within the limits are."""
    tables["derived.fallback_loads"] = pl.DataFrame(schema=LOADS)
    tables.build(["derived.begun_orders", *WAYS, "derived.fallback_loads"])
    if settings.spool_fallback and tables["derived.fallback_loads"].height:
        tables.build(WAYS)


def fallback_notes(tables: RunDatabase) -> list[Finding]:
    orders = tables.query(
        """select order_id, line, max(spool_sets) from derived.spool_options join clean.orders using (order_id)
        semi join derived.fallback_loads using (order_id) where spool_sets is not null group by all order by line"""
    )
    notes = []
    for order_id, line, sets in orders.iter_rows():
        spools = "several sets of spools" if sets > 1 else "part-filled spools"
        message, remedy = f"order {order_id} fits no spool type, so it goes on {spools}", "The dispatch lists say so."
        notes.append(Finding("spool_fallback", "orders", order_id, message, remedy, line, severity="note"))
    return notes
