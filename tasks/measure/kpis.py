"""Works out the result tables and the KPIs in SQL, from the plans alone, so that they check the solver's arithmetic."""

from ...sql.database import RunDatabase

WORKING_STEPS = (
    "measure.plans",
    "measure.sequenced",
    "measure.choices",
    "measure.priced",
    "measure.amounts",
    "measure.order_costs",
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
    "kpi.summary",
)


def measure(tables: RunDatabase) -> None:
    tables.build(WORKING_STEPS + STORED)
    for name in WORKING_STEPS:
        del tables[name]
