"""Cost by term, for the plan and for those that it is compared with."""

from typing import NamedTuple

from ...sql.runner import Tables

TERMS = {
    "late_hours": ("Lateness", "late hours × priority"),
    "setup_mm": ("Setups", "mm"),
    "moves": ("Moves", "lots"),
    "roller_mismatch": ("Roller mismatch", "rollers"),
    "reassignment": ("Reassignment", "orders"),
}


class Cost(NamedTuple):
    amount: float
    cost: float


class CostTerm(NamedTuple):
    term: str
    label: str
    unit: str
    weight: float
    by_plan: dict[str, Cost]


def cost_terms(tables: Tables) -> list[CostTerm]:
    """Reassignment is left out unless it has a price."""
    terms = []
    for term, (label, unit) in TERMS.items():
        rows = tables["kpi.costs"].filter(term=term)
        by_plan = {plan: Cost(amount, cost) for plan, amount, cost in rows.select("plan", "amount", "cost").rows()}
        terms.append(CostTerm(term, label, unit, rows["weight"][0], by_plan))
    return [term for term in terms if term.weight or term.term != "reassignment"]


def plan_names(tables: Tables) -> dict[str, str]:
    """What a reader calls each plan that the run has a cost for."""
    run = tables["results.runs"].row(0, named=True)
    in_force = "Plan in force" if run["base_run_id"] else "ERP's plan"
    if run["kind"] == "plan" and tables["raw.files"]["file"].str.ends_with("[Drawing]").any():
        in_force = "Edited plan"
    names = {"erp": in_force, "sequential": "Sequential method", "final": "This plan"}
    return {plan: name for plan, name in names.items() if plan in tables["kpi.totals"]["plan"]}
