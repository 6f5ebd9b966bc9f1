"""The figures by which a planner judges a run, with their names and how they are written."""

from typing import NamedTuple

import polars as pl

from ...schemas.measures import FINISHED_GOODS, IN_READING_ORDER, MEASURES, SHOWN
from ...sql.runner import Tables
from ..wording import figure_text


class Kpi(NamedTuple):
    label: str
    decimals: int = 0
    is_share: bool = False

    def text(self, value: float | None) -> str:
        if self.is_share and value is not None:
            return f"{value:.{self.decimals}%}"
        return figure_text(value, self.decimals)

    def change_text(self, before: float | None, after: float | None) -> str:
        """Empty if there is no change to see. Shares differ by percentage points."""
        if before is None or after is None:
            return ""
        change = round((after - before) * (100 if self.is_share else 1), self.decimals)
        return f"{change:+,.{self.decimals}f}{' pt' if self.is_share else ''}" if change else ""

    def has_risen(self, before: float | None, after: float | None) -> bool:
        """By enough to be seen."""
        return self.change_text(before, after).startswith("+") and self.text(before) != self.text(after)


_OF_MEASURES = {name: Kpi(SHOWN[name].label, SHOWN[name].decimals) for name in IN_READING_ORDER}
SCORECARD = {name: kpi for name, kpi in _OF_MEASURES.items() if SHOWN[name].is_on_scorecard}
LEADING = {name: kpi for name, kpi in _OF_MEASURES.items() if name in (*SCORECARD, FINISHED_GOODS.name)}
"""The scorecard as it is shown."""
KPIS = {
    **LEADING,
    **_OF_MEASURES,
    "planned_orders": Kpi("Orders planned"),
    "set_aside_orders": Kpi("Orders set aside"),
    "unavoidably_late_orders": Kpi("Orders late in any plan"),
    "expected_late_orders": Kpi("Orders expected late", 1),
    "at_risk_orders": Kpi("On time, but at risk"),
    "open_on_time_share": Kpi("On time, of all", 1, is_share=True),
    "on_time_share": Kpi("On time, of those planned", 1, is_share=True),
    "on_time_share_this_week": Kpi("On time, planned and due this week", 1, is_share=True),
    "barely_on_time_orders": Kpi("On time by under 8 clock hours"),
    "drawing_utilisation_share": Kpi("Drawing busy, first 7 days", 1, is_share=True),
    "bunching_utilisation_share": Kpi("Bunching busy, first 7 days", 1, is_share=True),
    "cost": Kpi("Cost"),
    "lower_bound": Kpi("Lower bound"),
    "gap_share": Kpi("Gap to the bound", 1, is_share=True),
}
"""By the term of `kpi.costs` or the column of `kpi.summary` that holds the figure."""


def kpis_of(tables: Tables) -> dict[str, float | None]:
    """A measure that is off the scorecard is given only if it has a price, or counts a replan's changes."""
    weights, amounts = _by_term(tables, "weight"), _by_term(tables, "amount")
    shown = {*SCORECARD, *(term for term, weight in weights.items() if MEASURES[term].is_listed(weight))}
    if tables["results.goal"]["is_replan"].any():
        shown.add("changed_orders")
    figures = {term: amount for term, amount in amounts.items() if term in shown}
    figures[FINISHED_GOODS.name] = tables["kpi.totals"].filter(plan="final")[FINISHED_GOODS.name].item()
    figures = _maxima(tables) | figures | tables["kpi.summary"].row(0, named=True)
    return {name: figures.get(name) for name in KPIS}


def cost_at_weights_of(priced_by: Tables, tables: Tables) -> float:
    """What a run's plan would cost at another run's weights. A measure that only one of them has is free."""
    weights = _by_term(priced_by, "weight")
    return sum(weights.get(term, 0) * amount for term, amount in _by_term(tables, "amount").items())


def _by_term(tables: Tables, column: str) -> dict[str, float]:
    return dict(tables["kpi.costs"].filter(plan="final").select("term", column).iter_rows())


def _maxima(tables: Tables) -> dict[str, float | None]:
    """For a run of the first release, which did not measure them."""
    days = (pl.col("end").max() - tables["results.runs"]["as_of"].item()).dt.total_seconds() / 86_400
    return (
        tables["results.orders"]
        .select(worst_late_hours=pl.col("late_hours").max(), finish_days=days)
        .row(0, named=True)
    )
