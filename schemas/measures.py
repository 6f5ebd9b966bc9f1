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

    def is_listed(self, weight: float) -> bool:
        """A measure that is free by default is listed among the costs only where it has been given a price."""
        return bool(weight or self.default_weight)


_DECLARED = (
    Measure("setup_mm", "Setup, mm", "Setups", unit="mm", decimals=2, default_weight=9000,
            meaning="The steps in diameter along each drawing machine, in mm, from the one that it is set up for."),
    Measure("moves", "Lots moved", "Moves", unit="lots", default_weight=1000,
            meaning="Lots that are bunched away from where they were drawn or stocked."),
    Measure("roller_mismatch", "Roller mismatch", "Roller mismatch", unit="rollers", default_weight=1000,
            meaning="Spare rollers under each lot; a portable roller counts twice."),
    Measure("late_hours", "Late hours × priority", "Lateness", unit="late hours × priority", decimals=1,
            default_weight=36, meaning="Hours by which each order ends after `due`, times its `priority`."),
    Measure("reassignment", "Orders reassigned", "Reassignment", unit="orders",
            meaning="Orders that are drawn on another machine than in the plan in force."),
)  # fmt: skip

MEASURES = {measure.name: measure for measure in _DECLARED}

WITH_OWN_COLUMNS = _DECLARED[:5]
"""The first format gave these a column each in `clean.settings` and `results.search_trace`. Later ones are rows."""
