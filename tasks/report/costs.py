"""Cost by term, for the plan and for those that cover the same orders."""

from typing import NamedTuple

from ...schemas.measures import MEASURES, Measure
from ...sql.runner import Tables
from .headlines import beside_the_base, scorecard_of


class CostTerm(NamedTuple):
    measure: Measure
    weight: float
    amounts: dict[str, float]
    """By plan."""

    def cost(self, plan: str) -> float:
        return self.weight * self.amounts[plan]


class CostTable(NamedTuple):
    plans: dict[str, str]
    """What a reader calls each: final, to_beat if there is one, and sequential."""
    terms: list[CostTerm]

    def total(self, plan: str) -> float:
        return sum(term.cost(plan) for term in self.terms)


def cost_table(tables: Tables) -> CostTable:
    """A run has only the measures of the version that made it."""
    plans = {"final": "This plan", "to_beat": scorecard_of(tables).rival, "sequential": "Sequential method"}
    to_beat = dict(tables["kpi.scorecard"]["term", "to_beat_amount"].rows())
    to_beat |= {name: row["base_value"] or 0 for name, row in beside_the_base(tables).items()}
    terms = []
    for (name, weight), rows in tables["kpi.costs"].group_by("term", "weight", maintain_order=True):
        amounts = dict(rows["plan", "amount"].rows())
        amounts["to_beat"] = to_beat.get(name, amounts.get("erp"))
        if MEASURES[name].is_listed(weight, any(amounts.values())):
            terms.append(CostTerm(MEASURES[name], weight, amounts))
    return CostTable({plan: title for plan, title in plans.items() if title}, terms)


def shows_gap(tables: Tables) -> bool:
    """There is none under `balanced`, or if the bound is at fault."""
    return tables["kpi.summary"]["gap_share"].item() is not None
