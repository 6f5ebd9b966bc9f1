"""The figures by which a planner judges a run, with their names and how they are written."""

from typing import NamedTuple

from ....schemas.measures import MEASURES
from ....sql.runner import Tables


class Kpi(NamedTuple):
    label: str
    decimals: int = 0
    is_share: bool = False

    def text(self, value: float | None) -> str:
        return "–" if value is None else f"{value:,.{self.decimals}{'%' if self.is_share else 'f'}}"

    def change_text(self, before: float | None, after: float | None) -> str:
        """Empty if there is no change to see. Shares differ by percentage points."""
        if before is None or after is None:
            return ""
        change = round((after - before) * (100 if self.is_share else 1), self.decimals)
        return f"{change:+,.{self.decimals}f}{' pt' if self.is_share else ''}" if change else ""


KPIS = {
    "planned_orders": Kpi("Orders planned"),
    "late_orders": Kpi("Orders late"),
    "unavoidably_late_orders": Kpi("Orders late in any plan"),
    "set_aside_orders": Kpi("Orders set aside"),
    "on_time_share": Kpi("On time", 1, is_share=True),
    **{name: Kpi(measure.label, measure.decimals) for name, measure in MEASURES.items()},
    "cost": Kpi("Cost"),
    "lower_bound": Kpi("Lower bound"),
    "gap_share": Kpi("Gap to the bound", 1, is_share=True),
    "drawing_utilisation_share": Kpi("Drawing busy, first 7 days", 1, is_share=True),
    "bunching_utilisation_share": Kpi("Bunching busy, first 7 days", 1, is_share=True),
    "wip_tonne_days": Kpi("Work in progress, tonne-days", 1),
}
"""By the column of `kpi.summary` or the term of `kpi.costs` that holds the figure."""


def kpis_of(tables: Tables) -> dict[str, float | None]:
    weights, amounts = _by_term(tables, "weight"), _by_term(tables, "amount")
    listed = {term: amounts[term] for term, weight in weights.items() if MEASURES[term].is_listed(weight)}
    figures = tables["kpi.summary"].row(0, named=True) | listed
    return {name: figures.get(name) for name in KPIS}


def cost_at_weights_of(priced_by: Tables, tables: Tables) -> float:
    """What a run's plan would cost at another run's weights. A measure that only one of them has is free."""
    weights = _by_term(priced_by, "weight")
    return sum(weights.get(term, 0) * amount for term, amount in _by_term(tables, "amount").items())


def _by_term(tables: Tables, column: str) -> dict[str, float]:
    return dict(tables["kpi.costs"].filter(plan="final").select("term", column).iter_rows())
