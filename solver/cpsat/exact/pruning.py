"""What a known plan and each order's bound tell the model before it searches."""

import math

import numpy as np
from ortools.sat.python.cp_model import CpModel, FlatFloatExpr, LinearExpr

from ...bound.alone import plan_alone
from ...bound.pins import without_pins
from ...bound.priced_plant import free_of_charge
from ...core.problem import Problem
from .. import Choices

SCALED_COST = 10**7
"""What the known plan costs in the whole numbers that a constraint needs."""


class Pruning:
    def __init__(self, problem: Problem, known_cost: float) -> None:
        remainder, orders = without_pins(problem), problem.combinations["order"]
        alone = plan_alone(free_of_charge(remainder.problem), known_cost)
        self.floors = remainder.order_costs[orders] + alone.floors
        least = self.floors[alone.choice]
        to_spare = known_cost - remainder.setup_cost - least.sum()
        self.hopeless = self.floors - least[orders] > to_spare + 1e-6 * (1 + known_cost)
        """By combination: any plan with it costs more than the known one, even if all other orders cost their least."""
        self.scale = SCALED_COST / max(known_cost, 1.0)

    def add_floor(self, model: CpModel, choices: Choices, cost: LinearExpr) -> None:
        """An order costs at least the floor of its combination. All rounding loosens the constraint."""
        terms = FlatFloatExpr(cost)
        weights = [math.ceil(min(self.scale * weight, 2 * SCALED_COST)) for weight in terms.coeffs]
        floors = np.maximum(0, self.scale * self.floors[list(choices.chosen)] - 1).astype(np.int64).tolist()
        model.add(
            LinearExpr.weighted_sum(terms.vars, weights)
            >= LinearExpr.weighted_sum(list(choices.chosen.values()), floors)
        )
