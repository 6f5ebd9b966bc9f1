"""Cost by term, for the plan and for those that it is compared with."""

from typing import NamedTuple

from ...schemas.measures import MEASURES, Measure
from ...sql.runner import Tables


class Cost(NamedTuple):
    amount: float
    cost: float


class CostTerm(NamedTuple):
    measure: Measure
    weight: float
    by_plan: dict[str, Cost]


def cost_terms(tables: Tables) -> list[CostTerm]:
    """A run has only the measures of the version that made it."""
    terms = []
    for (name, weight), rows in tables["kpi.costs"].group_by("term", "weight", maintain_order=True):
        by_plan = {plan: Cost(amount, cost) for plan, amount, cost in rows.select("plan", "amount", "cost").rows()}
        terms.append(CostTerm(MEASURES[name], weight, by_plan))
    return [term for term in terms if term.measure.is_listed(term.weight)]


def plan_names(tables: Tables) -> dict[str, str]:
    """What a reader calls each plan that the run has a cost for."""
    run = tables["results.runs"].row(0, named=True)
    in_force = "Plan in force" if run["base_run_id"] else "ERP's plan"
    if run["kind"] == "plan" and tables["raw.files"]["file"].str.ends_with("[Drawing]").any():
        in_force = "Edited plan"
    names = {"erp": in_force, "sequential": "Sequential method", "final": "This plan"}
    return {plan: name for plan, name in names.items() if plan in tables["kpi.totals"]["plan"]}
