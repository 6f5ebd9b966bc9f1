"""Finds the KPIs to warn of: those past the thresholds of the `[notify]` settings, and those that cannot be true."""

from ...schemas.settings.notify import Notify
from ...sql.runner import Tables


def bound_faults(tables: Tables) -> list[str]:
    cost, bound, is_above = tables["kpi.summary"]["cost", "lower_bound", "bound_is_above_cost"].row(0)
    if not is_above:
        return []
    return [
        f"The lower bound, {bound:,.2f}, is above the plan's cost, {cost:,.2f}, so no gap is given. "
        "This is a fault in wireplan: please report it. The plan itself passed the audit, and can be used."
    ]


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
