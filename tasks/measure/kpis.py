"""Works out the result tables and the KPIs in SQL, from the plans alone, so that they check the solver's arithmetic."""

import polars as pl

from ...sql.runner import Tables, build

WORKING_STEPS = (
    "measure.plans",
    "measure.weights",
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
NO_BOUNDS = {
    "results.bounds": pl.DataFrame(schema={"lower_bound": pl.Float64}),
    "results.order_bounds": pl.DataFrame(schema={"order_id": pl.String, "unavoidable_late_hours": pl.Float64}),
}


def measure(tables: Tables) -> Tables:
    # A run that is measured again must not read its own earlier results.
    inputs = {name: frame for name, frame in (NO_BOUNDS | tables).items() if name not in STORED}
    built = build(inputs, WORKING_STEPS + STORED)
    return {name: built[name] for name in STORED}
