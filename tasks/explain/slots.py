"""What an order would add to a drawing machine, were it drawn there at a given time."""

from datetime import datetime
from typing import NamedTuple

import polars as pl

from ...sql.runner import Tables
from ..audit.changeovers import Changeover, Changeovers
from ..audit.facts import Machine, Order, rows_as


class Slot(NamedTuple):
    added: Changeover
    """The changes to it and from it, less the one that it comes between."""
    followers: pl.DataFrame


class Slots:
    def __init__(self, tables: Tables, order_id: str, start: datetime) -> None:
        drawings = tables["derived.routings"].filter(stage=1)["order_id", "machine_id", "components"]
        components = {(order, machine): count for order, machine, count in drawings.iter_rows()}
        self._rules = Changeovers(tables["clean.changeovers"], components)
        self._orders = {order.order_id: order for order in rows_as(Order, tables["clean.orders"])}
        self._machines = {machine.machine_id: machine for machine in rows_as(Machine, tables["clean.machines"])}
        self._own = self._orders[order_id]
        others = tables["results.operations"].filter(pl.col("order_id") != order_id, stage=1).sort("start")
        is_ahead = (pl.col("start") < start) | pl.col("running").fill_null(False)
        self._ahead, self._behind = others.filter(is_ahead), others.filter(~is_ahead)

    def on(self, machine_id: str) -> Slot:
        machine = self._machines[machine_id]
        ahead, behind = (rows.filter(machine_id=machine_id) for rows in (self._ahead, self._behind))
        earlier = self._orders[ahead["order_id"][-1]] if ahead.height else None
        added = self._rules.between(machine, earlier, self._own)
        if behind.height:
            later = self._orders[behind["order_id"][0]]
            onward, saved = (self._rules.between(machine, first, later) for first in (self._own, earlier))
            added = Changeover._make(a + b - c for a, b, c in zip(added, onward, saved, strict=True))
        return Slot(added, behind)
