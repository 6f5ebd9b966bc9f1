"""One thread's annealing."""

from typing import NamedTuple

from ..core.plan import Plan
from .anneal import KERNELS, anneal
from .convert import to_plan, to_state
from .cooling import Cooling
from .guide import Guide
from .menu import Menu
from .tariff import Tariff


class Task(NamedTuple):
    """What all workers work on."""

    tariff: Tariff
    guide: Guide
    menu: Menu


class Worker:
    def __init__(self, task: Task, cooling: Cooling, start: Plan, seed: int) -> None:
        self._task, self._state = task, to_state(task.tariff, task.guide, start, seed)
        self.cooling = cooling
        self.iterations = 0

    @property
    def cost(self) -> float:
        return float(self._state.tally["cost"][0])

    @property
    def best_cost(self) -> float:
        return float(self._state.tally["best_cost"][0])

    def plan(self) -> Plan:
        return to_plan(self._task.tariff.problem, self._state.nodes, self._state.jobs)

    def best_plan(self) -> Plan:
        """Since it last went on from a plan."""
        return to_plan(self._task.tariff.problem, self._state.best_nodes, self._state.best_jobs)

    def run(self, progress: float, iterations: int) -> None:
        tariff, guide, menu = self._task
        temperature = self.cooling.temperature(progress)
        self.iterations += anneal(tariff.problem, guide, menu, self._state, temperature, iterations)

    def load_kernels(self) -> None:
        """All at once, since they share their parts and so compile far sooner together than apart."""
        tariff, guide, menu = self._task
        for kernel in KERNELS:
            kernel(tariff.problem, guide, menu, self._state, 0.0, 0)

    def go_on_from(self, plan: Plan, task: Task) -> None:
        self._task, self._state = task, to_state(task.tariff, task.guide, plan, self._state.tally["random"][0])

    def count_from_zero(self) -> None:
        """Small gains would be lost in the rounding of a large total."""
        tally = self._state.tally
        tally["cost"] = tally["cost_before"] = tally["best_cost"] = 0
