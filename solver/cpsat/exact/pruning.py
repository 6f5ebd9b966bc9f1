"""What a known plan and each order's bound tell the model before it searches."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from ...bound import combination_floors
from ...core.problem import Problem
from .. import Choices, add_at_most


class Pruning:
    def __init__(self, problem: Problem, known_cost: float) -> None:
        self.floors = combination_floors(problem)
        least = np.full(len(problem.orders), np.inf)
        np.minimum.at(least, problem.combinations["order"], self.floors)
        extra = self.floors - least[problem.combinations["order"]]
        self.is_hopeless = extra > known_cost - least.sum() + 1e-6 * (1 + known_cost)
        """By combination: any plan with it costs more than the known one, even if all other orders cost their least."""

    def add_floor(self, model: CpModel, choices: Choices, cost: LinearExpr) -> None:
        """An order costs at least the floor of its combination."""
        floor = LinearExpr.weighted_sum(list(choices.chosen.values()), self.floors[list(choices.chosen)].tolist())
        add_at_most(model, (1 - 1e-9) * floor - cost, 0)
