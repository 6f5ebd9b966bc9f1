"""What a plan must meet if it can: the limits, the fixed starts, and the due times that must be kept."""

import math
from typing import NamedTuple

import numpy as np

from ...core.locks import fixed_delays
from ...core.measures import amounts_of, ends_of
from ...core.plan import Plan
from ...core.problem import NEVER, ByMeasure, Problem, Records
from ...joint.judge import LIMIT_TOLERANCE
from .. import add_at_most
from .order_rules import OrderModel
from .shop import Shop


class Demands(NamedTuple):
    limits: ByMeasure
    deadlines: Records
    """By order."""
    delays: Records
    """By fixed start, the seconds by which it may be missed."""

    def eased_for(self, problem: Problem, plan: Plan) -> "Demands":
        """No more than this plan meets."""
        limits = ByMeasure._make(map(max, self.limits, amounts_of(problem, plan)))
        deadlines = np.maximum(self.deadlines, ends_of(problem, plan))
        return Demands(limits, deadlines, np.maximum(self.delays, fixed_delays(problem, plan)))

    def are_met_by(self, problem: Problem, plan: Plan) -> bool:
        eased = self.eased_for(problem, plan)
        is_within = all(most <= _with_tolerance(limit) for most, limit in zip(eased.limits, self.limits, strict=True))
        return is_within and (eased.deadlines == self.deadlines).all() and (eased.delays == self.delays).all()


def demands_of(problem: Problem) -> Demands:
    deadlines = np.where(problem.orders["must_be_on_time"], problem.orders["due"], NEVER)
    return Demands(problem.limits, deadlines, np.zeros(len(problem.fixed), np.int64))


def add_demands(shop: Shop, orders: list[OrderModel], demands: Demands) -> None:
    model = shop.model
    for term, limit in demands.limits._asdict().items():
        if limit < math.inf:
            add_at_most(model, shop.amounts.of(term), _with_tolerance(limit))
    for order, deadline in zip(orders, demands.deadlines.tolist(), strict=True):
        if deadline < shop.horizon:
            model.add(order.end <= deadline)
    for (index, lot, machine, start), delay in zip(shop.problem.fixed.tolist(), demands.delays.tolist(), strict=True):
        operation = next(one for one in orders[index].operations(lot) if one.lot == lot)
        model.add(operation.on[machine] == 1)
        model.add_linear_constraint(operation.start, start, start + delay)


def _with_tolerance(limit: float) -> float:
    return limit + LIMIT_TOLERANCE * max(1, limit)
