"""One thread's annealing."""

from ..core.plan import Plan
from ..core.problem import Problem
from .anneal import anneal
from .convert import to_plan, to_state
from .cooling import Cooling
from .guide import Guide
from .menu import Menu


class Worker:
    def __init__(self, problem: Problem, guide: Guide, menu: Menu, cooling: Cooling, start: Plan, seed: int) -> None:
        self._problem, self._guide, self._menu = problem, guide, menu
        self._state = to_state(problem, start, seed)
        self.cooling = cooling
        self.iterations = 0

    @property
    def cost(self) -> float:
        return float(self._state.tally["cost"][0])

    @property
    def best_cost(self) -> float:
        return float(self._state.tally["best_cost"][0])

    def best_plan(self) -> Plan:
        return to_plan(self._problem, self._state.best_nodes, self._state.best_jobs)

    def run(self, progress: float, iterations: int) -> None:
        anneal(self._problem, self._guide, self._menu, self._state, self.cooling.temperature(progress), iterations)
        self.iterations += iterations

    def take_over(self, other: "Worker", its_best: bool) -> None:
        """Go on from another worker's current plan, or from its best."""
        own, source = self._state, other._state
        own.nodes[:], own.jobs[:] = (source.best_nodes, source.best_jobs) if its_best else (source.nodes, source.jobs)
        own.tally["cost"] = own.tally["cost_before"] = other.best_cost if its_best else other.cost
