"""Turns plans into the model's hints, and its solutions into plans."""

from collections.abc import Callable

import numpy as np
from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpSolver, CpSolverSolutionCallback

from ...core.locks import fixed_rows, is_pinned
from ...core.measures import cost_of
from ...core.plan import OPERATION, Plan, number_lots_by_start, timetable
from ...core.problem import Records
from .. import Limits, search
from .horizon import may_idle
from .order_rules import OrderModel
from .shop import Operation, Shop


class PlanReader(CpSolverSolutionCallback):
    """Hands on each solution and the conflicts so far. It is retimed by the rules that all solvers share."""

    def __init__(self, shop: Shop, orders: list[OrderModel], take: Callable[[Plan, int], None]) -> None:
        super().__init__()
        self._problem, self._orders, self._take = shop.problem, orders, take
        self._fixed = {(order, lot): start for order, lot, _, start in shop.problem.fixed.tolist()}

    def on_solution_callback(self) -> None:
        choice = np.array([order.choices.solved(self) for order in self._orders], np.int32)
        rows = [
            (self.value(one.start), self.value(one.end), self._not_before(one), one.order, one.lot, machine)
            for order, lots in zip(self._orders, self._problem.combinations["lots"][choice], strict=True)
            for one in order.operations(lots)
            for machine, is_on in one.on.items()
            if self.boolean_value(is_on)
        ]
        plan = number_lots_by_start(Plan(choice, np.array(sorted(rows), OPERATION)))
        self._take(timetable(self._problem, plan), self.num_conflicts)

    def _not_before(self, operation: Operation) -> int:
        """A drawing may be put off on purpose, and so may a lot that lets a carried one have the earlier turn."""
        problem = self._problem
        may_wait = may_idle(problem) if operation.lot == 0 else problem.overlap and problem.transport_seconds
        return self.value(operation.start) if may_wait else self._fixed.get((operation.order, operation.lot), 0)


def hint(shop: Shop, orders: list[OrderModel], plan: Plan, limits: Limits) -> None:
    """CP-SAT takes a hint as a solution only if it is complete, so a first search fills in the other variables."""
    model, problem, operations = shop.model, shop.problem, plan.operations
    numbers = _lot_numbers(shop, plan)
    in_turn = iter(operations[np.lexsort((operations["start"], numbers, operations["order"]))])
    for order, choice in zip(orders, plan.choice, strict=True):
        order.choices.hint(model, choice)
        for operation, planned in zip(order.operations(problem.combinations["lots"][choice]), in_turn, strict=False):
            model.add_hint(operation.start, int(planned["start"]))
            model.add_hint(operation.on[int(planned["machine"])], True)
    solver, cost = CpSolver(), cost_of(problem, plan)
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers = 1
    if search(model, solver, limits, lambda: cost, None) in (OPTIMAL, FEASIBLE):
        model.clear_hints()
        model.proto.solution_hint.vars.extend(range(len(model.proto.variables)))
        model.proto.solution_hint.values.extend(solver.response_proto.solution)


def _lot_numbers(shop: Shop, plan: Plan) -> Records:
    """By operation: 0 for a drawing, the problem's number for a locked lot, and one past them all for any other."""
    problem, operations = shop.problem, plan.operations
    numbers = np.where(operations["lot"] == 0, 0, len(operations) + 1)
    pinned = np.flatnonzero(is_pinned(problem, operations))
    pins = problem.pins[np.argsort(problem.pins["machine"], kind="stable")]
    numbers[pinned[np.argsort(operations["machine"][pinned], kind="stable")]] = pins["lot"]
    numbers[fixed_rows(problem, operations)] = problem.fixed["lot"]
    return numbers
