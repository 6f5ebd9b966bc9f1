"""Keeps the solvers from forbidden changes by a price that only they see, and takes it out of what they report."""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...solver.core.measures import amounts_of, cost_of
from ...solver.core.outcome import Outcome, TracePoint, Watch
from ...solver.core.plan import most_lots
from ...solver.core.problem import Problem, Records
from .goal import Brief

TIMES_THE_DEAREST = 1e4
"""A ban's price, in the dearest unit of any measure: over a year of lateness for the most urgent order."""
TIMES_ALL_CHANGES = 100
LEAST_WEIGHT = 1e-9
"""Of `changeover_cost`, which carries the bans even where the plant's own costs are not to count."""


class Banning(NamedTuple):
    problem: Problem
    ban: float
    """The `changeover_cost` of a forbidden change: more than all the plant's own in any plan."""


def with_bans(problem: Problem, forbidden: Records) -> Banning:
    if not forbidden.any():
        return Banning(problem, np.inf)
    weights, limits, rules = problem.weights, problem.limits, problem.changeovers.rules.copy()
    changes = len(problem.changeovers.values) * (len(problem.orders) + most_lots(problem).sum())
    all_changes = float(1 + changes * rules["cost"].max())
    dearest = max(1, *weights, weights.late_hours * problem.orders["priority"].max(initial=0))
    weight = max(weights.changeover_cost, LEAST_WEIGHT)
    ban = float(max(TIMES_THE_DEAREST * dearest / weight, TIMES_ALL_CHANGES * all_changes))
    rules["cost"][forbidden] += ban
    if np.isfinite(limits).any():  # Limits come before the cost, so a ban has to pass one too, and by far.
        limits = limits._replace(changeover_cost=min(limits.changeover_cost, all_changes))
    weights, changeovers = weights._replace(changeover_cost=weight), problem.changeovers._replace(rules=rules)
    return Banning(problem._replace(weights=weights, limits=limits, changeovers=changeovers), ban)


def avoiding_forbidden(brief: Brief, watch: Watch | None, solve: Callable[[Brief, Watch | None], Outcome]) -> Outcome:
    """What `solve` finds under the bans, with the plant's own costs."""
    planning = brief.planning
    if not planning.forbidden.any():
        return solve(brief, watch)
    problem, ban = with_bans(planning.problem, planning.forbidden)
    price = ban * problem.weights.changeover_cost
    outcome = solve(
        brief._replace(planning=dataclasses.replace(planning, problem=problem)),
        watch and (lambda share, cost: watch(share, cost % price)),
    )

    def without_bans(point: TracePoint) -> TracePoint:
        amounts = point.amounts._replace(changeover_cost=point.amounts.changeover_cost % ban)
        return point._replace(cost=float(np.dot(planning.problem.weights, amounts)), amounts=amounts)

    made = amounts_of(problem, outcome.plan).changeover_cost // ban
    return outcome._replace(
        cost=cost_of(planning.problem, outcome.plan),
        bound=outcome.bound and max(0.0, outcome.bound - made * price),
        trace=tuple(map(without_bans, outcome.trace)),
        shortfall=(*outcome.shortfall[:1], made, *outcome.shortfall[1:]),
    )
