"""What the plan in force binds a new plan to."""

from collections import Counter, defaultdict
from collections.abc import Container
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import polars as pl

from ...sql.runner import Row, Tables
from .facts import newest

ROUTE_OF_STAGE = {1: "draw", 2: "bunch"}
KEY = ("order_id", "stage", "lot")


class Pin(NamedTuple):
    order_id: str
    start: datetime


class PinnedLots(NamedTuple):
    lots: int
    spool_types: set[str]
    """One, unless the plan in force names none or contradicts itself."""


class PlanInForce:
    def __init__(self, tables: Tables, freeze_hours: float, set_aside: Container[str]) -> None:
        stage_of = dict(tables["clean.machines"].select("machine_id", "stage").rows())
        route_of = dict(tables[newest(tables, "orders")].select("order_id", "route").rows())
        rows = [
            row | {"stage": stage_of[row["machine_id"]]}
            for row in tables[newest(tables, "current_plan")].sort("start", maintain_order=True).iter_rows(named=True)
            if row["machine_id"] in stage_of and row["order_id"] in route_of and row["order_id"] not in set_aside
        ]
        # A stage that an order no longer needs, such as the drawing of what is now in stock, binds nothing.
        rows = [row for row in rows if route_of[row["order_id"]] in ("both", ROUTE_OF_STAGE[row["stage"]])]
        self.machines: dict[str, Counter[str]] = defaultdict(Counter)
        """By order, how many operations it has on each."""
        self._spool_types: dict[str, set[str]] = defaultdict(set)
        for row in rows:
            self.machines[row["order_id"]][row["machine_id"]] += 1
            self._spool_types[row["order_id"]] |= {row["spool_type"]} - {None}
        self.spool_type = {order_id: min(types, default=None) for order_id, types in self._spool_types.items()}
        # Should a faulty plan draw an order twice, the first machine by name counts.
        draws = [(row["order_id"], row["machine_id"]) for row in rows if row["stage"] == 1]
        self.drawing_machine: dict[str, str] = dict(sorted(draws, reverse=True))
        self.pins: dict[str, list[Pin]] = defaultdict(list)
        """Each machine's pinned operations, in their old order."""
        self.fixed: dict[str, list[Pin]] = defaultdict(list)
        self.pinned_lots: dict[str, PinnedLots] = {}
        """For the orders with a lot that is pinned or fixed."""
        self._lock(tables, _not_begun(tables, rows), freeze_hours)

    def _lock(self, tables: Tables, rows: list[Row], freeze_hours: float) -> None:
        frozen_until = tables["clean.snapshot"]["as_of"][0] + timedelta(hours=freeze_hours)
        giving_way = _giving_way(tables) if any(row["fixed_start"] for row in rows) else set()
        lots = defaultdict(list)
        for row in rows:
            is_frozen = freeze_hours > 0 and row["start"] < frozen_until and _key(row) not in giving_way
            row["pinned"] = (row["pinned"] or is_frozen) and not row["fixed_start"]
            if row["stage"] == 2:
                lots[row["order_id"]].append(row)
        warned = set(tables["results.findings"].filter(pl.col("check_name") == "pin_released")["order_id"])
        still_locked = {key for name in ("derived.pins", "derived.fixed_starts") for key in _keys(tables, name)}
        for row in rows:
            order_id = row["order_id"]
            is_pinned = row["pinned"] or (row["stage"] == 1 and any(lot["pinned"] for lot in lots[order_id]))
            # Without a warning to the user, nothing counts as released.
            if (is_pinned or row["fixed_start"]) and (order_id not in warned or _key(row) in still_locked):
                (self.fixed if row["fixed_start"] else self.pins)[row["machine_id"]].append(Pin(order_id, row["start"]))
                if row["stage"] == 2:
                    self.pinned_lots[order_id] = PinnedLots(len(lots[order_id]), self._spool_types[order_id])


def _not_begun(tables: Tables, rows: list[Row]) -> list[Row]:
    begun = _keys(tables, "derived.remaining_plan", pl.col("fate") != "to_do")
    return [row for row in rows if _key(row) not in begun]


def _giving_way(tables: Tables) -> set[tuple[Any, ...]]:
    """Frozen work gives way to a fixed start."""
    return _keys(tables, "derived.holds", ~pl.col("to_pin"))


def _key(row: Row) -> tuple[Any, ...]:
    return tuple(row[column] for column in KEY)


def _keys(tables: Tables, name: str, condition: pl.Expr | bool = True) -> set[tuple[Any, ...]]:
    return set(tables[name].filter(condition).select(KEY).rows()) if name in tables else set()
