"""Who gains and who pays, between two plans. A preview, an edit and a whole draft are all told in this way."""

from typing import NamedTuple

import polars as pl

from ...schemas.measures import IN_READING_ORDER, MEASURES, Measure
from ...sql.runner import Row, Tables
from ..wording import figure_text, hours_text

LEAST_HOURS = 0.05
LEAST_MARGIN_HOURS = 1
AMPLE_MARGIN_HOURS = 48
"""An order that keeps this much working time to spare has lost nothing that a planner need hear of."""


class Standing(NamedTuple):
    amounts: dict[str, float]
    weights: dict[str, float]
    orders: pl.DataFrame
    """The planned ones: order_id, customer, late_hours and spare_working_hours."""


class Shift(NamedTuple):
    measure: Measure
    before: float
    after: float

    @property
    def change(self) -> str:
        """Blank if it would round to nothing."""
        size = figure_text(abs(self.after - self.before), self.measure.decimals)
        return f"{'+' if self.is_worse else '−'}{size}" if size.strip("0.") else ""

    @property
    def is_worse(self) -> bool:
        return self.after > self.before


class Effects(NamedTuple):
    shifts: list[Shift]
    cost: float
    """The change in the weighted cost of those measures."""
    paying: list[Row]
    gaining: list[Row]
    """Both with the greatest first, each with order_id, customer and words."""

    @property
    def marks(self) -> dict[str, str]:
        return {row["order_id"]: "better" for row in self.gaining} | {row["order_id"]: "worse" for row in self.paying}


def standing_of(run: Tables) -> Standing:
    costs = run["kpi.costs"].filter(plan="final")
    orders = run["results.orders"].filter(pl.col("status").is_in(["on_time", "late"]))
    return Standing(
        dict(costs["term", "amount"].rows()),
        dict(costs["term", "weight"].rows()),
        orders.select("order_id", "customer", pl.col("late_hours").fill_null(0), "spare_working_hours"),
    )


def effects_of(before: Standing, after: Standing) -> Effects:
    terms = (name for name in IN_READING_ORDER if name in before.amounts.keys() & after.amounts.keys())
    shifts = [Shift(MEASURES[name], before.amounts[name], after.amounts[name]) for name in terms]
    shifts = [shift for shift in shifts if shift.measure.is_on_scorecard and (shift.before or shift.after)]
    cost = sum(after.weights[measure.name] * (new - old) for measure, old, new in shifts)
    both = after.orders.join(before.orders, on="order_id", how="left", suffix="_before")
    late, spare = pl.col("late_hours"), pl.col("spare_working_hours")
    was_late, was_spare = pl.col("late_hours_before").fill_null(0), pl.col("spare_working_hours_before")
    crosses = (late > 0) != (was_late > 0)
    is_lateness = crosses | ((late - was_late).abs() >= LEAST_HOURS)
    loses_margin = (was_spare - spare >= LEAST_MARGIN_HOURS) & (spare < AMPLE_MARGIN_HOURS)
    rows = both.filter(is_lateness | loses_margin).sort(~crosses, -(late - was_late).abs(), spare, "order_id")
    told = [row | {"words": _words(row)} for row in rows.with_columns(was_late, gains=late < was_late).to_dicts()]
    return Effects(shifts, cost, [row for row in told if not row["gains"]], [row for row in told if row["gains"]])


def _words(row: Row) -> str:
    late, was_late = row["late_hours"], row["late_hours_before"]
    if late and was_late:
        return f"{hours_text(late)} h late, was {hours_text(was_late)}"
    if late:
        return f"becomes {hours_text(late)} h late"
    if was_late:
        return "no longer late"
    return f"{hours_text(row['spare_working_hours'])} h to spare, was {hours_text(row['spare_working_hours_before'])}"
