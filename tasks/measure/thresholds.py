"""Finds the KPIs that are past the thresholds of the `[notify]` settings."""

from ...schemas.settings.notify import Notify
from ...sql.runner import Tables


def passed_thresholds(tables: Tables, limits: Notify) -> list[str]:
    kpis = tables["kpi.summary"].row(0, named=True)
    alerts = []
    share, least = kpis["on_time_share"], limits.min_on_time_share
    if least is not None and share is not None and share < least:
        alerts.append(f"on_time_share is {share:.1%}, below the threshold of {least:.1%}.")
    most = {"late_orders": limits.max_late_orders, "set_aside_orders": limits.max_set_aside_orders}
    for kpi, limit in (most | {"cost": limits.max_cost}).items():
        if limit is not None and kpis[kpi] > limit:
            alerts.append(f"{kpi} is {kpis[kpi]:,.0f}, above the threshold of {limit:,.0f}.")
    return alerts
