"""Builds the model, starts it from a plan, and reads the best plan back."""

import math

import numpy as np
from ortools.sat.python.cp_model import INFEASIBLE, MODEL_INVALID, OPTIMAL, UNKNOWN, CpSolver, CpSolverStatus

from ...core.measures import amounts_of, cost_of, ends_of
from ...core.outcome import Outcome, TracePoint
from ...core.plan import Plan
from ...core.problem import OUT_OF_SERVICE, Problem
from ...joint.judge import Judge, Rank
from ...joint.preferences import Preferences
from .. import Limits, search
from .demands import Demands, add_demands, demands_of
from .machine_rules import add_machines
from .measures import add_measures
from .order_rules import add_order
from .plans import PlanReader, hint
from .pruning import Pruning
from .shop import Shop

LEAST_WORKERS = 8
"""CP-SAT leaves out the strategies that prove optimality best when it has fewer, even if cores are fewer too."""


def solve(problem: Problem, start: Plan, limits: Limits, warm: bool = True) -> Outcome:
    """The best plan found, starting from `start` and from the orders' bounds.

    If no plan meets all demands, it is the cheapest that is no further from any of them than `start`.

    Unless it is `warm` it uses neither, so that tests and benchmarks have plain CP-SAT to compare with. Then `start`
    is returned only if nothing is found, with an empty trace.
    """
    best, demands = _Best(problem, start, limits), demands_of(problem)
    known = start if warm and ends_of(problem, start).max(initial=0) < OUT_OF_SERVICE else None
    if warm:
        best.offer(start, 0)
    status, bound = _search(problem, demands, known, best, limits)
    if status == INFEASIBLE and not limits.reached:
        _search(problem, demands.eased_for(problem, start), known, best, limits)
    is_bounded = status not in (UNKNOWN, INFEASIBLE) and demands.are_met_by(problem, best.plan)
    return Outcome(
        best.plan,
        cost_of(problem, best.plan),
        status="optimal" if is_bounded and status == OPTIMAL else "interrupted" if limits.interrupted else "feasible",
        bound=max(0.0, bound) if is_bounded else None,
        seconds=limits.spent_seconds,
        iterations=limits.spent_conflicts,
        trace=tuple(best.trace),
    )


class _Best:
    """The best plan so far, judged as the joint search judges its own."""

    def __init__(self, problem: Problem, start: Plan, limits: Limits) -> None:
        self._problem, self._limits, self._judge = problem, limits, Judge(problem, Preferences())
        self.plan, self.rank = start, Rank(len(problem.orders) + 1, 0, 0, math.inf)
        self.trace: list[TracePoint] = []

    def offer(self, plan: Plan, conflicts: int) -> None:
        if (rank := self._judge(plan).rank) < self.rank:
            self.plan, self.rank = plan, rank
            amounts = amounts_of(self._problem, plan)
            self.trace.append(TracePoint(self._limits.spent_seconds, conflicts, rank.cost, amounts))


def _search(
    problem: Problem, demands: Demands, known: Plan | None, best: _Best, limits: Limits
) -> tuple[CpSolverStatus, float]:
    """How the search ended, and its bound."""
    shop = Shop(problem._replace(limits=demands.limits))
    start = known if known and demands.are_met_by(problem, known) else None
    pruning = Pruning(problem, cost_of(problem, start)) if start else None
    is_hopeless = pruning.is_hopeless if pruning else np.zeros(len(problem.combinations), bool)
    orders = [add_order(shop, index, is_hopeless) for index in range(len(problem.orders))]
    for order, amounts in zip(orders, add_measures(shop, orders), strict=True):
        if pruning:
            pruning.add_floor(shop.model, order.choices, amounts.cost(problem.weights))
    add_machines(shop)
    add_demands(shop, orders, demands)
    shop.model.minimize(shop.amounts.cost(problem.weights))
    if start:
        hint(shop, orders, start, limits)
    solver = CpSolver()
    solver.parameters.num_workers = max(LEAST_WORKERS if known else 1, limits.workers)
    solver.parameters.max_presolve_iterations = 1
    # Without its fullest LP, a lone worker can raise the bound on lateness by only a second at a time.
    solver.parameters.linearization_level = 2
    status = search(shop.model, solver, limits, lambda: best.rank.cost, PlanReader(shop, orders, best.offer))
    if status == MODEL_INVALID:
        raise RuntimeError(f"CP-SAT calls the model invalid: {shop.model.validate()}")
    return status, solver.best_objective_bound
