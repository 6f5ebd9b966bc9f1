"""What differs between two plans, order by order."""

from .coverage import Coverage, coverage_of
from .orders import CHANGES, changes_between, count_changes

TABLES_READ = ("kpi.costs", "kpi.summary", "results.goal", "results.operations", "results.orders")

__all__ = ["CHANGES", "TABLES_READ", "Coverage", "changes_between", "count_changes", "coverage_of"]
