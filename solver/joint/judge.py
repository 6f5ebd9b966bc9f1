"""Which of two plans is nearer to what the search is after."""

from typing import NamedTuple

import numpy as np

from ..core.locks import fixed_delays, with_fixed_starts
from ..core.measures import DAY, HOUR, amounts_of, ends_of, is_changed
from ..core.plan import Plan, steps_of, timetable
from ..core.problem import NONE, OUT_OF_SERVICE, ByMeasure, Problem, Records
from .preferences import Preferences

# Sums of decimals differ in their last digits with the order in which they are added.
LIMIT_TOLERANCE = 1e-9


class Rank(NamedTuple):
    """The less the better, and the earlier field decides."""

    impossible: int
    """Orders that a machine goes out of service under."""
    broken_promises: float
    """Missed fixed starts and late orders that must be on time, and the days by which they are."""
    excess: float
    """The shares by which the measures pass their limits."""
    cost: float
    """With the preferences."""

    @property
    def shortfall(self) -> tuple[float, ...]:
        return self[:-1]


class Judged(NamedTuple):
    rank: Rank
    plan: Plan
    amounts: ByMeasure
    ends: Records
    cost: float
    """Of the measures alone."""


class Judge:
    def __init__(self, problem: Problem, preferences: Preferences) -> None:
        self._problem, self._preferences = problem, preferences
        self.old_links = np.zeros((3, 0), np.int64)
        """The order, the machine and the subject before it, for each operation that can stay as it is in force."""
        if (in_force := preferences.in_force) is not None:
            operations = in_force.operations
            stays = (problem.orders["combination_in_force"] != NONE) & ~is_changed(problem, in_force)
            rows = np.lexsort((operations["lot"], operations["order"]))
            self.old_links = self._links(in_force)[:, rows[stays[operations["order"][rows]]]]

    def __call__(self, plan: Plan) -> Judged:
        problem, orders = self._problem, self._problem.orders
        amounts, ends = amounts_of(problem, plan), ends_of(problem, plan)
        missed = np.concatenate([fixed_delays(problem, plan), (ends - orders["due"])[orders["must_be_on_time"]]])
        cost = float(np.dot(problem.weights, amounts))
        rank = Rank(
            impossible=int((ends > OUT_OF_SERVICE).sum()),
            broken_promises=float((1 + missed[missed > 0] / DAY).sum()),
            excess=float(excess_shares(problem, amounts).sum()),
            cost=cost + self._preference_cost(plan, amounts, ends),
        )
        return Judged(rank, plan, amounts, ends, cost)

    def staffed(self, plan: Plan) -> Judged:
        """For a plan that is timed as if no changeover waited for a setter."""
        problem = self._problem
        if not problem.has_crews:
            return self(plan)
        plans = [timetable(problem, plan)]
        if fixed_delays(problem, plans[0]).any():
            plans.append(with_fixed_starts(problem, plan))
        return min(map(self, plans), key=lambda judged: judged.rank)

    def _preference_cost(self, plan: Plan, amounts: ByMeasure, ends: Records) -> float:
        problem, preferences = self._problem, self._preferences
        cost = np.sum(preferences.haste_per_day * ends / DAY + preferences.risk * preferences.closeness(ends) ** 3)
        cost += np.broadcast_to(preferences.choice, len(problem.combinations))[plan.choice].sum()
        cost += problem.weights.changed_orders * np.sum((preferences.change_share - 1) * is_changed(problem, plan))
        if preferences.safety_seconds:
            past_margin = np.maximum(0, ends - problem.orders["due"] + preferences.safety_seconds) / HOUR
            cost += problem.weights.late_hours * (problem.orders["priority"] @ past_margin - amounts.late_hours)
        if np.any(preferences.new_link):
            links = self._links(plan)
            links = links[:, np.isin(links[0], self.old_links[0])]
            orders = links[0, ~np.isin(self._keys(links), self._keys(self.old_links))]
            cost += np.broadcast_to(preferences.new_link, len(ends))[orders].sum()
        return float(cost)

    def _links(self, plan: Plan) -> Records:
        return np.array([plan.operations["order"], plan.operations["machine"], steps_of(self._problem, plan)["after"]])

    def _keys(self, links: Records) -> Records:
        return np.ravel_multi_index(tuple(links), [len(self._problem.orders) + len(self._problem.machines)] * 3)


def least_drawing_seconds(problem: Problem) -> Records:
    """By order."""
    return np.minimum.reduceat(problem.combinations["draw_seconds"], problem.orders["first_combination"])


def excess_shares(problem: Problem, amounts: ByMeasure) -> Records:
    """By measure, how far it is past its limit, as a share of that or of one unit."""
    limits = np.array(problem.limits)
    shares = np.maximum(0, np.array(amounts) - limits) / np.clip(limits, 1, 1e300)
    return np.where(shares > LIMIT_TOLERANCE, shares, 0)
