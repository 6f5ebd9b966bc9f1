"""The model's machines and operations, before any rule ties them together."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from ...core.plan import most_lots
from ...core.problem import NONE, Problem
from ...core.rules import changeover_seconds, finish
from .. import TooLargeError
from .clock import Clock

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
        self.horizon = _horizon(problem)
        self.clocks = [Clock(self.model, problem, machine, self.horizon) for machine in range(len(problem.machines))]
        self.candidates: dict[int, list[Operation]] = defaultdict(list)
        """By machine, the operations that may run on it."""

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


def _horizon(problem: Problem) -> int:
    """No plan without needless waits ends later: each machine in turn, stage by stage, does all that it could."""
    orders, machines = problem.orders, problem.machines
    drawn = problem.combinations[problem.combinations["machine"] != NONE]
    drawn = np.unique(drawn[["order", "machine", "draw_seconds"]])
    widest_mm = max(orders["diameter_mm"].max(initial=0), machines["diameter_mm"].max(initial=0))
    changeovers = np.array([changeover_seconds(machine, widest_mm) for machine in machines], np.int64)
    work = np.zeros(len(machines), np.int64)
    np.add.at(work, drawn["machine"], drawn["draw_seconds"] + changeovers[drawn["machine"]])
    lots = np.repeat(most_lots(problem), orders["end_routing"] - orders["first_routing"])
    bunchers = problem.routings["machine"]
    np.add.at(work, bunchers, problem.routings["seconds"].astype(np.int64) + lots * (changeovers[bunchers] + 2))
    horizon = int(orders["release"].max(initial=0))
    for stage in (1, 2):
        busy = np.flatnonzero((machines["stage"] == stage) & (work > 0))
        starts = np.maximum(horizon, machines["available"])
        horizon = max([horizon, *(finish(problem.stops, machines[m], starts[m], work[m]) for m in busy)])
    return horizon
