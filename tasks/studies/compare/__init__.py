"""What differs between two plans, order by order and in their KPIs."""

from .coverage import Coverage, coverage_of
from .kpis import KPIS, SCORECARD, Kpi, cost_at_weights_of, kpis_of
from .orders import CHANGES, changes_between, count_changes

TABLES_READ = ("kpi.costs", "kpi.summary", "results.goal", "results.operations", "results.orders")

__all__ = [
    "CHANGES",
    "KPIS",
    "SCORECARD",
    "TABLES_READ",
    "Coverage",
    "Kpi",
    "changes_between",
    "cost_at_weights_of",
    "count_changes",
    "coverage_of",
    "kpis_of",
]
