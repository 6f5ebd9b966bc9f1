"""Cost by term, for the plan and for those that it is compared with."""

from typing import NamedTuple

import polars as pl

from ...sql.runner import Tables


class Cost(NamedTuple):
    amount: float
    cost: float


class CostTerm(NamedTuple):
    term: str
    weight: float
    by_plan: dict[str, Cost]


def cost_terms(tables: Tables) -> list[CostTerm]:
    """Reassignment is left out unless it has a price."""
    terms = [
        CostTerm(term, rows["weight"][0], {plan: Cost(*cost) for plan, *cost in rows["plan", "amount", "cost"].rows()})
        for term in ("late_hours", "setup_mm", "moves", "roller_mismatch", "reassignment")
        if (rows := tables["kpi.costs"].filter(pl.col("term") == term)).height
    ]
    return [term for term in terms if term.weight or term.term != "reassignment"]


def plan_names(tables: Tables) -> dict[str, str]:
    """What a reader calls each plan that the run has a cost for."""
    names = {
        "erp": "Plan in force" if tables["results.runs"]["base_run_id"].item() else "ERP's plan",
        "sequential": "Sequential method",
        "final": "This plan",
    }
    return {plan: name for plan, name in names.items() if plan in tables["kpi.totals"]["plan"]}
