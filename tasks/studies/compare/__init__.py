"""What differs between two plans, order by order."""

from .coverage import Coverage, coverage_of
from .figures import OF_CHANGES, compare_with_base, within_noise
from .orders import CHANGES, changes_between, count_changes

TABLES_READ = ("kpi.costs", "kpi.summary", "kpi.totals", "results.goal", "results.operations", "results.orders")

__all__ = [
    "CHANGES",
    "OF_CHANGES",
    "TABLES_READ",
    "Coverage",
    "changes_between",
    "compare_with_base",
    "count_changes",
    "coverage_of",
    "within_noise",
]
