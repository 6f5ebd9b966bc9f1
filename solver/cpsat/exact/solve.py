"""Builds the model, starts it from a plan, and reads the best plan back."""

import math

import numpy as np
from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, UNKNOWN, CpSolver, CpSolverSolutionCallback, LinearExpr

from ...core.measures import amounts_of, cost_of
from ...core.outcome import Outcome, TracePoint
from ...core.plan import OPERATION, Plan, number_lots_by_start, timetable
from ...core.problem import Problem
from .. import Limits, search
from .machine_rules import add_machines
from .order_rules import OrderModel, add_order
from .pruning import Pruning
from .shop import Operation, Shop

LEAST_WORKERS = 8
"""CP-SAT leaves out the strategies that prove optimality best when it has fewer, even if cores are fewer too."""


def solve(problem: Problem, start: Plan, limits: Limits, warm: bool = True) -> Outcome:
    """The best plan found, starting from `start` and from the orders' bounds.

    Unless it is `warm` it uses neither, so that tests and benchmarks have plain CP-SAT to compare with. Then `start`
    is returned only if nothing is found, at an infinite cost and with an empty trace.
    """
    shop = Shop(problem)
    pruning = Pruning(problem, cost_of(problem, start)) if warm else None
    orders = [add_order(shop, index, pruning) for index in range(len(problem.orders))]
    shop.model.minimize(LinearExpr.sum([order.cost for order in orders]) + add_machines(shop))
    best = _Best(problem, orders, start, limits)
    if warm:
        best.offer(start, conflicts=0)
        _hint(shop, orders, start, limits)
    solver = CpSolver()
    solver.parameters.num_workers = max(LEAST_WORKERS if warm else 1, limits.workers)
    solver.parameters.max_presolve_iterations = 1
    # Without its fullest LP, a lone worker can raise the bound on lateness by only a second at a time.
    solver.parameters.linearization_level = 2
    status = search(shop.model, solver, limits, lambda: best.cost, best)
    if status not in (OPTIMAL, FEASIBLE, UNKNOWN):
        raise RuntimeError(f"CP-SAT calls the model {solver.status_name(status)}: {shop.model.validate()}")
    return Outcome(
        best.plan,
        cost_of(problem, best.plan),
        status="optimal" if status == OPTIMAL else "interrupted" if limits.interrupted else "feasible",
        bound=None if status == UNKNOWN else max(0.0, solver.best_objective_bound),
        seconds=limits.spent_seconds,
        iterations=limits.spent_conflicts,
        trace=tuple(best.trace),
    )


class _Best(CpSolverSolutionCallback):
    """The best plan so far. Each solution is retimed and costed by the rules that all solvers share."""

    def __init__(self, problem: Problem, orders: list[OrderModel], start: Plan, limits: Limits) -> None:
        super().__init__()
        self.problem, self.orders, self.limits = problem, orders, limits
        self.plan, self.cost = start, math.inf
        self.trace: list[TracePoint] = []

    def on_solution_callback(self) -> None:
        choice = np.array([order.choices.solved(self) for order in self.orders], np.int32)
        rows = [
            (self.value(operation.start), self.value(operation.end), 0, operation.order, operation.lot, machine)
            for order, taken in zip(self.orders, choice, strict=True)
            for operation in _operations(self.problem, order, taken)
            for machine, is_on in operation.on.items()
            if self.boolean_value(is_on)
        ]
        plan = number_lots_by_start(Plan(choice, np.array(sorted(rows), OPERATION)))
        self.offer(timetable(self.problem, plan), self.num_conflicts)

    def offer(self, plan: Plan, conflicts: int) -> None:
        if (cost := cost_of(self.problem, plan)) < self.cost:
            self.plan, self.cost = plan, cost
            amounts = amounts_of(self.problem, plan)
            self.trace.append(TracePoint(self.limits.spent_seconds, conflicts, cost, amounts))


def _operations(problem: Problem, order: OrderModel, choice: int) -> list[Operation]:
    lots = order.lots[: problem.combinations[choice]["lots"]]
    return [order.drawing, *lots] if order.drawing else lots


def _hint(shop: Shop, orders: list[OrderModel], start: Plan, limits: Limits) -> None:
    """CP-SAT takes a hint as a solution only if it is complete, so a first search fills in the other variables."""
    model, pinned = shop.model, set(shop.problem.pins[["order", "lot"]].tolist())
    rows: list[list[tuple[int, ...]]] = [[] for _ in orders]
    for begin, _, _, order, lot, machine in start.operations.tolist():
        rows[order].append((0, lot, begin, machine) if lot == 0 or (order, lot) in pinned else (1, 0, begin, machine))
    for order, choice, placed in zip(orders, start.choice, rows, strict=True):
        order.choices.hint(model, choice)
        for operation, (*_, begin, machine) in zip(
            _operations(shop.problem, order, choice), sorted(placed), strict=True
        ):
            model.add_hint(operation.start, begin)
            model.add_hint(operation.on[machine], True)
    solver = CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers = 1
    cost = cost_of(shop.problem, start)
    if search(model, solver, limits, lambda: cost, None) in (OPTIMAL, FEASIBLE):
        model.clear_hints()
        model.proto.solution_hint.vars.extend(range(len(model.proto.variables)))
        model.proto.solution_hint.values.extend(solver.response_proto.solution)
