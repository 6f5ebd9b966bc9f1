"""What differs between two plans, order by order and in their KPIs."""

from .kpis import KPIS, Kpi, kpis_of
from .orders import CHANGES, changes_between, changes_since_plan_in_force, count_changes

__all__ = ["CHANGES", "KPIS", "Kpi", "changes_between", "changes_since_plan_in_force", "count_changes", "kpis_of"]
