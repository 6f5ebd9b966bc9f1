"""What the plant's own rules add between two operations in a row."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import polars as pl

from ...schemas.inputs.machine_time import ATTRIBUTES, as_stored_text
from .facts import Machine, Order, rows_as


class Changeover(NamedTuple):
    hours: float = 0.0
    cost: float = 0.0
    setup_mm: float = 0.0
    forbidden: int = 0
    """How many of its attributes may not change so."""


@dataclass(frozen=True, slots=True)
class Rule:
    attribute: str
    from_value: str | None
    to_value: str | None
    stage: int | None
    location: str | None
    machine_id: str | None
    hours: float
    cost: float
    forbidden: bool | None

    def covers(self, machine: Machine) -> bool:
        return self.stage in (None, machine.stage) and self.location in (None, machine.location)

    def strength(self) -> tuple[int, bool, float, float]:
        cells = self.from_value, self.to_value, self.stage, self.location, self.machine_id
        return sum(cell is not None for cell in cells), bool(self.forbidden), self.hours, self.cost


class Changeovers:
    def __init__(self, table: pl.DataFrame, components: Mapping[tuple[str, str], int]) -> None:
        """`components` are those of the routings, by order and machine."""
        self._components = components
        self._rules: dict[tuple[str | None, ...], list[Rule]] = defaultdict(list)
        for rule in rows_as(Rule, table):
            self._rules[rule.attribute, rule.from_value, rule.to_value, rule.machine_id].append(rule)
        self._attributes = sorted(set(table["attribute"]))

    def between(self, machine: Machine, earlier: Order | None, later: Order, is_paused: bool = False) -> Changeover:
        """With no earlier order, from what the machine is set up for."""
        previous_mm = (earlier or machine).diameter_mm
        step_mm = abs(later.diameter_mm - previous_mm) if machine.stage == 1 and previous_mm else 0.0
        goes_on = is_paused and later.order_id == (earlier.order_id if earlier else machine.last_order_id)
        changes = step_mm or (machine.stage == 2 and not goes_on)
        own_hours = machine.changeover_hours + machine.changeover_hours_per_mm * step_mm if changes else 0.0
        rules = [rule for name in self._attributes if (rule := self._holding(name, machine, earlier, later))]
        hours, cost = own_hours + sum(rule.hours for rule in rules), sum(rule.cost for rule in rules)
        return Changeover(hours, cost, step_mm, sum(bool(rule.forbidden) for rule in rules))

    def _value(self, attribute: str, machine: Machine, order: Order | None) -> object:
        if not order:
            return getattr(machine, ATTRIBUTES[attribute])
        if attribute != "wires_drawn":
            return getattr(order, attribute)
        components = self._components.get((order.order_id, machine.machine_id)) if machine.stage == 1 else None
        return math.ceil(order.wire_count / components) if order.wire_count and components else None

    def _holding(self, attribute: str, machine: Machine, earlier: Order | None, later: Order) -> Rule | None:
        old, new = (as_stored_text(self._value(attribute, machine, order)) for order in (earlier, later))
        if old is None or new is None or old == new:
            return None
        keys = product([attribute], (old, None), (new, None), (machine.machine_id, None))
        matching = (rule for key in keys for rule in self._rules.get(key, ()))
        return max((rule for rule in matching if rule.covers(machine)), key=Rule.strength, default=None)
