"""What the plan in force binds a new plan to."""

from collections import defaultdict
from collections.abc import Container
from datetime import datetime, timedelta
from typing import NamedTuple

import polars as pl

from ...sql.runner import Tables

ROUTE_OF_STAGE = {1: "draw", 2: "bunch"}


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
        route_of = dict(tables["clean.orders"].select("order_id", "route").rows())
        frozen_until = tables["clean.snapshot"]["as_of"][0] + timedelta(hours=freeze_hours)
        rows = [
            row | {"stage": stage_of[row["machine_id"]]}
            for row in tables["clean.current_plan"].sort("start", maintain_order=True).iter_rows(named=True)
            if row["machine_id"] in stage_of and row["order_id"] not in set_aside
        ]
        # A stage that an order no longer needs, such as the drawing of what is now in stock, binds nothing.
        rows = [row for row in rows if route_of.get(row["order_id"]) in ("both", ROUTE_OF_STAGE[row["stage"]])]
        lots, spool_types = defaultdict(list), defaultdict(set)
        for row in rows:
            row["pinned"] = row["pinned"] or (freeze_hours > 0 and row["start"] < frozen_until)
            spool_types[row["order_id"]] |= {row["spool_type"]} - {None}
            if row["stage"] == 2:
                lots[row["order_id"]].append(row)

        # Should a faulty plan draw an order twice, the first machine by name counts.
        draws = [(row["order_id"], row["machine_id"]) for row in rows if row["stage"] == 1]
        self.drawing_machine: dict[str, str] = dict(sorted(draws, reverse=True))
        self.pins: dict[str, list[Pin]] = defaultdict(list)
        """Each machine's pinned operations, in their old order."""
        self.pinned_lots: dict[str, PinnedLots] = {}
        released = _released(tables)
        for row in rows:
            order_id = row["order_id"]
            pinned = row["pinned"] or (row["stage"] == 1 and any(lot["pinned"] for lot in lots[order_id]))
            if pinned and (order_id, row["stage"]) not in released:
                self.pins[row["machine_id"]].append(Pin(order_id, row["start"]))
                if row["stage"] == 2:
                    self.pinned_lots[order_id] = PinnedLots(len(lots[order_id]), spool_types[order_id])


def _released(tables: Tables) -> set[tuple[str, int]]:
    """Each (order, stage) whose pins were released. Without a warning to the user, none counts as released."""
    if "derived.pins" not in tables:
        return set()
    warned = tables["results.findings"].filter(pl.col("check_name") == "pin_released")["order_id"]
    held = set(tables["derived.pins"].select("order_id", "stage").rows())
    return {(order_id, stage) for order_id in warned for stage in (1, 2)} - held
