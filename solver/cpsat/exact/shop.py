"""The model's machines and operations, before any rule ties them together."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ortools.sat.python.cp_model import CpModel, IntVar

from ...core.problem import Problem
from .. import Amounts, TooLargeError
from .clock import Clock
from .horizon import horizon_of

MOST_VARIABLES = 50_000


@dataclass(frozen=True, eq=False)
class Operation:
    """A drawing or a lot. It runs on one machine, or on none if the order is split in fewer lots."""

    order: int
    lot: int
    seconds: Mapping[int, Any]
    """By machine: a number for a drawing, without its changeover; a variable for a lot."""
    on: dict[int, IntVar]
    clock_start: IntVar
    clock_seconds: IntVar
    clock_end: IntVar
    start: IntVar
    end: IntVar


class Shop:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, CpModel()
        check_size(problem)
        self.horizon = horizon_of(problem)
        self.clocks = [Clock(self.model, problem, machine, self.horizon) for machine in range(len(problem.machines))]
        self.candidates: dict[int, list[Operation]] = defaultdict(list)
        """By machine, the operations that may run on it."""
        self.amounts = Amounts()

    def counts(self, term: str) -> bool:
        """Whether a measure has a weight or a limit. The others are left out of the model."""
        return bool(getattr(self.problem.weights, term) or getattr(self.problem.limits, term) < math.inf)

    def expect(self, variables: int) -> None:
        """Refuse a model that would grow too large, before any more time goes into it."""
        _check_variables(len(self.model.proto.variables) + variables)

    def new_time(self) -> IntVar:
        return self.model.new_int_var(0, self.horizon, "")

    def new_flag(self, cases: list[IntVar]) -> IntVar:
        """True if one of these cases is, which exclude one another."""
        flag = self.model.new_bool_var("")
        self.model.add_exactly_one(~flag, *cases)
        return flag

    def add_operation(self, order: int, lot: int, seconds: Mapping[int, Any]) -> Operation:
        model = self.model
        stops = sum(len(self.clocks[machine].stops) for machine in seconds)
        self.expect(len(seconds) + 2 * stops)
        on = {machine: model.new_bool_var("") for machine in seconds}
        clock_start, clock_seconds, clock_end = self.new_time(), self.new_time(), self.new_time()
        start, end = (self.new_time(), self.new_time()) if stops else (clock_start, clock_end)
        operation = Operation(order, lot, seconds, on, clock_start, clock_seconds, clock_end, start, end)
        model.add(clock_end == clock_start + clock_seconds)
        model.add(clock_start >= sum(self.clocks[machine].available * on[machine] for machine in on))
        if stops:
            model.add(end >= start + clock_seconds)
        for machine, is_on in on.items():
            self.candidates[machine].append(operation)
            if self.clocks[machine].last_reading < self.horizon:
                model.add(clock_end <= self.clocks[machine].last_reading).only_enforce_if(is_on)
            if stops:
                model.add(start == self.clocks[machine].leaves(clock_start)).only_enforce_if(is_on)
                model.add(end == self.clocks[machine].reaches(clock_end)).only_enforce_if(is_on)
        return operation


def check_size(problem: Problem) -> None:
    """Refuse at once a problem that is plainly too large. One that passes may still be refused as its model grows."""
    _check_variables(len(problem.combinations) + len(problem.routings))


def _check_variables(count: int) -> None:
    if count > MOST_VARIABLES:
        raise TooLargeError(f"its model would have more than {MOST_VARIABLES:,} variables")
