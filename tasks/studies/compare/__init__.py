"""What differs between two plans, order by order and in their KPIs."""

from .kpis import KPIS, Kpi, cost_at_weights_of, kpis_of
from .orders import CHANGES, changes_between, changes_since_plan_in_force, count_changes

TABLES_READ = ("kpi.costs", "kpi.summary", "results.operations", "results.orders")

__all__ = [
    "CHANGES",
    "KPIS",
    "TABLES_READ",
    "Kpi",
    "changes_between",
    "changes_since_plan_in_force",
    "cost_at_weights_of",
    "count_changes",
    "kpis_of",
]
