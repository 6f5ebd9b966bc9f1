"""A model's measures as linear expressions, which its objective weighs and its limits hold."""

import math
from collections import defaultdict

from ortools.sat.python.cp_model import CpModel, FlatFloatExpr, LinearExpr, LinearExprT

from ..core.problem import ByMeasure

LARGEST_SUM = 2**52


class Amounts:
    def __init__(self) -> None:
        self._parts: dict[str, list[LinearExprT]] = defaultdict(list)

    def add(self, **parts: LinearExprT) -> None:
        """By the measures' names."""
        for term, part in parts.items():
            self._parts[term].append(part)

    def include(self, other: "Amounts") -> None:
        self.add(**{term: other.of(term) for term in other._parts})

    def of(self, term: str) -> LinearExpr:
        return LinearExpr.sum(self._parts.get(term, []))

    def cost(self, weights: ByMeasure) -> LinearExpr:
        return LinearExpr.sum([weight * self.of(term) for term, weight in weights._asdict().items() if weight])


def add_at_most(model: CpModel, amount: LinearExpr, most: float) -> None:
    """CP-SAT takes only whole numbers here. No variable is negative, so rounding down loosens it, by very little."""
    terms = FlatFloatExpr(amount)
    largest = sum(abs(factor) * max(var.proto.domain) for var, factor in zip(terms.vars, terms.coeffs, strict=True))
    scale = LARGEST_SUM / max(1, largest, abs(most - terms.offset))
    factors = [math.floor(scale * factor) for factor in terms.coeffs]
    model.add(LinearExpr.weighted_sum(terms.vars, factors) <= math.ceil(scale * (most - terms.offset)))
