"""How long a machine takes to be set up again for work that was paused."""

import math

import polars as pl

from ....schemas.inputs.machine_time import ATTRIBUTES, as_stored_text
from ....sql.runner import Row
from .work import Order


def _as_run_on(machine_id: str, order: Order) -> Row:
    wires, routing = order.row["wire_count"], order.routings[machine_id]
    return order.row | {"wires_drawn": math.ceil(wires / routing.components) if wires and routing.stage == 1 else None}


class Changeovers:
    def __init__(self, machines: dict[str, Row], rules: pl.DataFrame) -> None:
        self._machines, self._rules = machines, rules
        self._set_up = {name: {key: row[own] for key, own in ATTRIBUTES.items()} for name, row in machines.items()}

    def set_up(self, machine_id: str, order: Order) -> None:
        self._set_up[machine_id] = _as_run_on(machine_id, order)

    def seconds(self, machine_id: str, begun: Order) -> int:
        """A lot that goes on with nothing between needs none of its buncher's own time."""
        machine, earlier, order = self._machines[machine_id], self._set_up[machine_id], _as_run_on(machine_id, begun)
        step_mm = abs(order["diameter_mm"] - (earlier["diameter_mm"] or order["diameter_mm"])) * (machine["stage"] == 1)
        changes = step_mm or (machine["stage"] == 2 and earlier["order_id"] != order["order_id"])
        own = machine["changeover_hours"] + machine["changeover_hours_per_mm"] * step_mm if changes else 0
        ruled = sum(self._ruled_hours(machine, name, earlier[name], order[name]) for name in ATTRIBUTES)
        return round((own + ruled) * 3600)

    def _ruled_hours(self, machine: Row, attribute: str, old: object, new: object) -> float:
        if old is None or new is None or old == new or self._rules.is_empty():
            return 0
        cells = {"from_value": as_stored_text(old), "to_value": as_stored_text(new)}
        cells |= {name: machine[name] for name in ("stage", "location", "machine_id")}
        fitting = (pl.col(name).is_null() | (pl.col(name) == value) for name, value in cells.items())
        filled = pl.sum_horizontal(pl.col(*cells).is_not_null())
        rules = self._rules.filter(*fitting, attribute=attribute)
        return sum(rules.sort(filled, pl.col("forbidden").fill_null(False), "hours")["hours"].tail(1))
