"""Reads what really happened."""

from pathlib import Path

import polars as pl

from ...schemas.ids import find_id
from ...sql.runner import Row, Tables
from .paths import WarehousePaths
from .read import open_warehouse


def read_actuals(db: Path) -> Tables:
    """The views that `wireplan report --actuals` shows, and the snapshots that they rest on."""
    with open_warehouse(db, with_history=True) as connection:
        return {
            name: connection.table(name).pl() for name in ("history.snapshots", "actuals.weeks", "actuals.machine_days")
        }


def outcome_of(db: Path, typed_id: str) -> Row | None:
    """The row of `actuals.orders` of an order that has left the snapshots."""
    if not WarehousePaths(db).has_file():
        return None
    with open_warehouse(db, with_history=True) as connection:
        gone = connection.sql("from actuals.orders where gone_by is not null").pl()
    order_id = find_id(typed_id, gone["order_id"])
    return gone.row(by_predicate=pl.col("order_id") == order_id, named=True) if order_id else None
