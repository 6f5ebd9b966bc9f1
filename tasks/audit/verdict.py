"""What the audit says of a plan."""

from dataclasses import dataclass
from typing import Any, NamedTuple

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
    """How much the plan has of each cost term."""
    late_orders: int
    weights: Weights

    @property
    def costs(self) -> dict[str, float]:
        """What each term costs."""
        return {term: weight * self.amounts[term] for term, weight in self.weights}

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    def as_json(self) -> dict[str, Any]:
        """`reassignment` is there only if it has a price."""
        amounts = {
            term: round(amount, 3)
            for term, amount in self.amounts.items()
            if term != "reassignment" or self.weights.reassignment
        }
        return {
            "broken": len(self.breaches),
            "first_broken": [breach.message for breach in self.breaches[:BREACHES_IN_JSON]],
            **amounts,
            "late_orders": self.late_orders,
            "cost": round(self.cost, 3),
        }
