"""What the audit says of a plan."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...schemas.measures import FINISHED_GOODS, MEASURES
from ...schemas.settings.weights import Weights

BREACHES_IN_JSON = 10


class Breach(NamedTuple):
    rule: str
    order_id: str | None
    machine_id: str | None
    message: str


@dataclass(frozen=True)
class Verdict:
    breaches: tuple[Breach, ...]
    amounts: dict[str, float]
    """How much the plan has of each measure."""
    late_orders: int
    weights: Weights
    warnings: tuple[str, ...] = ()
    """The forbidden changes. They break no rule, since a plant may have no way around them."""
    finished_tonne_days: float = 0.0

    @property
    def figures(self) -> dict[str, float]:
        """The amounts, and what is only shown beside them."""
        return self.amounts | {FINISHED_GOODS.name: self.finished_tonne_days}

    @property
    def costs(self) -> dict[str, float]:
        """What each term costs."""
        return {term: weight * self.amounts[term] for term, weight in self.weights}

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def listed_terms(self) -> list[str]:
        return [term for term, weight in self.weights if MEASURES[term].is_listed(weight, self.amounts[term])]

    def as_json(self) -> dict[str, Any]:
        return {
            "broken": len(self.breaches),
            "first_broken": [breach.message for breach in self.breaches[:BREACHES_IN_JSON]],
            **{term: round(self.amounts[term], 3) for term in self.listed_terms},
            "late_orders": self.late_orders,
            "cost": round(self.cost, 3),
            "measures": {term: round(amount, 3) for term, amount in self.figures.items()},
        }
