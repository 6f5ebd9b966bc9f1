"""The measures of a plan, each declared once. The settings, the KPIs, every output and the docs follow from this list.

The solver, the audit and the SQL each work out a measure's amount in their own way, under its name, and so check each
other.
"""

from typing import NamedTuple


class Measure(NamedTuple):
    name: str
    """Its key in `[weights]` and in JSON, and its `term` in the warehouse."""
    label: str
    """What a planner calls its amount."""
    topic: str
    """What a planner says that its cost is the cost of."""
    unit: str
    meaning: str
    decimals: int = 0
    default_weight: float = 0
    balanced_weight: float | None = None
    """Its weight under `goal = "balanced"`, if that is another."""
    is_on_scorecard: bool = True
    """Whether `balanced` holds it to the figure of the plan to beat."""

    def is_listed(self, weight: float, amount: float = 0) -> bool:
        """Among the costs: the published ones always, and any other that has its own price or adds to the total."""
        return self in PUBLISHED or weight != self.default_weight or weight * amount > 0


_DECLARED = (
    Measure("setup_mm", "Setup, mm", "Setups", unit="mm", decimals=2, default_weight=9000, balanced_weight=14_000,
            meaning="The steps in diameter along each drawing machine, in mm, from the one that it is set up for."),
    Measure("moves", "Lots moved", "Moves", unit="lots", default_weight=1000, balanced_weight=1700,
            meaning="Lots that are bunched away from where they were drawn or stocked."),
    Measure("roller_mismatch", "Roller mismatch", "Roller mismatch", unit="rollers", default_weight=1000,
            balanced_weight=1300,
            meaning="Spare rollers under each lot; a portable roller counts twice."),
    Measure("late_hours", "Late hours × priority", "Lateness", unit="late hours × priority", decimals=1,
            default_weight=36, balanced_weight=1000,
            meaning="Hours by which each order ends after `due`, times its `priority`."),
    Measure("reassignment", "Orders reassigned", "Reassignment", unit="orders", is_on_scorecard=False,
            meaning="Orders that are drawn on another machine than in the plan in force."),
    Measure("late_orders", "Orders late", "Late orders", unit="orders", balanced_weight=120_000,
            meaning="Orders that end after `due`."),
    Measure("worst_late_hours", "Worst lateness, hours", "Worst lateness", unit="hours", decimals=1, balanced_weight=50,
            meaning="Hours by which the latest order ends after `due`, whatever its `priority`."),
    Measure("finish_days", "Last operation ends, days", "Finish", unit="days", decimals=1, balanced_weight=5000,
            meaning="Days from `as_of` to the end of the last operation."),
    Measure("wip_tonne_days", "Copper waiting, tonne-days", "Waiting copper", unit="tonne-days", decimals=1,
            balanced_weight=4200,
            meaning="Each lot's weight times its wait from the end of drawing to its start. Stock does not count."),
    Measure("changeover_hours", "Changeovers, hours", "Changeover time", unit="hours", decimals=1,
            meaning="All the time spent changing over, in both stages."),
    Measure("changeover_cost", "Changeovers, cost", "Changeovers", unit="of cost", default_weight=1,
            meaning="The `cost` of the changes that `changeovers` has a rule for."),
    Measure("changed_orders", "Orders changed", "Changes", unit="orders", is_on_scorecard=False,
            meaning="Orders of the plan in force that get another drawing machine, bunchers, lot count or spool type."),
)  # fmt: skip

MEASURES = {measure.name: measure for measure in _DECLARED}

FINISHED_GOODS = Measure(
    "finished_tonne_days", "Finished early, tonne-days", "Finished goods", unit="tonne-days", decimals=1,
    is_on_scorecard=False, meaning="Each order's weight times the time from its end to its `due`.",
)  # fmt: skip
"""It has no weight and no limit. It stands beside waiting copper, which a plan can turn into it."""

SHOWN = MEASURES | {FINISHED_GOODS.name: FINISHED_GOODS}

_FIRST = ("late_orders", "late_hours", "worst_late_hours", "finish_days", "wip_tonne_days", FINISHED_GOODS.name)
IN_READING_ORDER = tuple(dict.fromkeys([*_FIRST, *SHOWN]))
"""What customers and the yard see comes before what the floor does."""

PUBLISHED = _DECLARED[:4]
"""The terms of the thesis's cost."""

CHANGED_ORDER_IN_A_REPLAN = 10_000
"""The weight of `changed_orders` when `balanced` replans one of wireplan's own plans."""

WITH_OWN_COLUMNS = _DECLARED[:5]
"""The first format gave these a column each in `clean.settings` and `results.search_trace`. Later ones are rows."""
