"""What the plant's own rules add between two operations in a row."""

from collections import defaultdict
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


@dataclass(frozen=True, slots=True)
class Rule:
    attribute: str
    from_value: str | None
    to_value: str | None
    stage: int | None
    machine_id: str | None
    hours: float
    cost: float

    def covers(self, machine: Machine) -> bool:
        return self.stage in (None, machine.stage) and self.machine_id in (None, machine.machine_id)

    def strength(self) -> tuple[int, float, float]:
        filled = sum(cell is not None for cell in (self.from_value, self.to_value, self.stage, self.machine_id))
        return filled, self.hours, self.cost


class Changeovers:
    def __init__(self, table: pl.DataFrame) -> None:
        self._rules: dict[tuple[str, str | None, str | None], list[Rule]] = defaultdict(list)
        for rule in rows_as(Rule, table):
            self._rules[rule.attribute, rule.from_value, rule.to_value].append(rule)
        self._attributes = sorted(set(table["attribute"]))

    def between(self, machine: Machine, earlier: Order | None, later: Order) -> Changeover:
        """With no earlier order, from what the machine is set up for."""
        previous_mm = (earlier or machine).diameter_mm
        step_mm = abs(later.diameter_mm - previous_mm) if machine.stage == 1 and previous_mm else 0.0
        changes = step_mm or machine.stage == 2
        own_hours = machine.changeover_hours + machine.changeover_hours_per_mm * step_mm if changes else 0.0
        rules = [rule for name in self._attributes if (rule := self._holding(name, machine, earlier, later))]
        return Changeover(own_hours + sum(rule.hours for rule in rules), sum(rule.cost for rule in rules), step_mm)

    def _holding(self, attribute: str, machine: Machine, earlier: Order | None, later: Order) -> Rule | None:
        old = as_stored_text(getattr(earlier, attribute) if earlier else getattr(machine, ATTRIBUTES[attribute]))
        new = as_stored_text(getattr(later, attribute))
        if old is None or new is None or old == new:
            return None
        matching = (rule for key in product([attribute], (old, None), (new, None)) for rule in self._rules.get(key, ()))
        return max((rule for rule in matching if rule.covers(machine)), key=Rule.strength, default=None)
