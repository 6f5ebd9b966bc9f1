"""Sees that an export was cut short or filtered, though each of its rows is valid."""

import polars as pl

from ...sql.runner import Tables

COMPARED = ("raw.files", "raw.orders", "raw.routings")

# Stops, progress and the ERP's plan may well halve in a week. Routings follow the orders.
_STEADY_TABLES = ("orders", "machines", "machine_spools", "spool_types")
_FEWEST_ROWS = 10
_FEWEST_MISSING, _MOST_MISSING_SHARE = 2, 0.05


def signs_of_a_cut(tables: Tables, in_force: Tables | None, max_shrink_share: float) -> list[str]:
    """Beside the snapshot of the plan in force, if there is one."""
    if max_shrink_share >= 1:
        return []
    return [*_shrunken_tables(tables, in_force, max_shrink_share), *_missing_orders(tables, in_force)]


def _shrunken_tables(tables: Tables, in_force: Tables | None, max_share: float) -> list[str]:
    now, before = _row_counts(tables), _row_counts(in_force) if in_force else {}
    return [
        f"{table} has {now.get(table, 0):,} rows, and had {rows:,} for the plan in force"
        for table in _STEADY_TABLES
        if (rows := before.get(table, 0)) >= _FEWEST_ROWS and now.get(table, 0) < (1 - max_share) * rows
    ]


def _missing_orders(tables: Tables, in_force: Tables | None) -> list[str]:
    """Some ERPs always export the routings of closed orders too, so it is the rise that counts."""
    missing, routed = _routed_but_absent(tables)
    missing_before, routed_before = _routed_but_absent(in_force) if in_force else (0, 0)
    usual_share = missing_before / max(routed_before, 1)
    if missing - missing_before < _FEWEST_MISSING or missing <= (usual_share + _MOST_MISSING_SHARE) * routed:
        return []
    return [f"{missing:,} of the {routed:,} orders that have routings are not in orders"]


def _row_counts(tables: Tables) -> dict[str, int]:
    return dict(tables["raw.files"].group_by("table_name").agg(pl.sum("row_count")).iter_rows())


def _routed_but_absent(tables: Tables) -> tuple[int, int]:
    # One table of an export may have lost an id's leading zeros, or its case.
    plain_id = (
        pl.col("order_id").str.strip_chars().str.to_lowercase().str.replace(r"\.0+$", "").str.strip_chars_start("0")
    )
    routed, ordered = (
        set(tables[name].select(plain_id).to_series().drop_nulls()) if name in tables else set()
        for name in ("raw.routings", "raw.orders")
    )
    return len(routed - ordered), len(routed)
