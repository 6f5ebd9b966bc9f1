"""Works out the result tables and the KPIs in SQL, from the plans alone, so that they check the solver's arithmetic."""

import polars as pl

from ...schemas.measures import SHOWN
from ...sql.database import RunDatabase

WORKING_STEPS = (
    "measure.plans",
    "measure.sequenced",
    "measure.ruled_changeovers",
    "measure.changed",
    "measure.locked",
    "measure.choices",
    "measure.priced",
    "measure.amounts",
    "measure.order_costs",
    "measure.machine_groups",
)
STORED = (
    "results.orders",
    "results.operations",
    "kpi.costs",
    "kpi.totals",
    "kpi.setups",
    "kpi.drawing_machines",
    "kpi.machines",
    "kpi.locations",
    "kpi.capacity",
    "kpi.crews",
    "kpi.summary",
    "kpi.scorecard",
)


def measure(tables: RunDatabase) -> None:
    given = {
        "measure.declared": pl.DataFrame(list(SHOWN.values())).rename({"name": "term"}).with_row_index("position"),
        "measure.snapshot_plan": tables.get("clean.snapshot_plan", tables["clean.current_plan"]),
    }
    tables |= given
    tables.build(WORKING_STEPS + STORED)
    for name in (*given, *WORKING_STEPS):
        del tables[name]
