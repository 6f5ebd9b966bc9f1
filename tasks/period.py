"""Allocate the operations to machines and periods as in the thesis's chapter 4, then sequence them."""

import polars as pl

from ..schemas.results.periods import PeriodAllocation
from ..schemas.settings import Settings
from ..solver import period
from ..solver.outcome import Outcome, Watch
from ..solver.plan import Plan
from ..solver.problem import Terms
from ..sql.runner import Tables
from .cpsat_limits import cpsat_limits
from .problem import Planning
from .problem.numbering import name_of

REMEDY = "Raise `hours` under [period] in the settings, or use --solver joint."


def solve_period(
    planning: Planning, start: Plan, settings: Settings, watch: Watch | None = None
) -> tuple[Outcome, Tables]:
    period_seconds = round(settings.period.hours * 3600)
    with cpsat_limits(settings, watch, REMEDY) as limits:
        outcome, loads = period.solve(planning.problem, start, limits, period_seconds, _weights(planning, settings))
    allocation = (
        pl.DataFrame({name: loads[name].astype("int64") for name in loads.dtype.names or ()})
        .with_columns(period_start=pl.col("period") * period_seconds)
        .select(
            order_id=name_of("order", planning.order_ids),
            stage=1 + pl.col("lot").sign(),
            lot=pl.col("lot").clip(1),
            machine_id=name_of("machine", planning.machine_ids),
            period=pl.col("period") + 1,
            period_start=planning.time("period_start"),
            allocated_hours=pl.col("seconds") / 3600,
        )
        .sort("order_id", "stage", "lot", "period")
    )
    return outcome, {"results.period_allocation": PeriodAllocation.validate(allocation)}


def _weights(planning: Planning, settings: Settings) -> Terms:
    """The cost's weights, with MW1 to MW3 in their places where they are set."""
    own = settings.period
    given = {"late_hours": own.mw1 and own.mw1 / own.hours, "setup_mm": own.mw2, "moves": own.mw3}
    return planning.problem.weights._replace(**{term: float(w) for term, w in given.items() if w is not None})
