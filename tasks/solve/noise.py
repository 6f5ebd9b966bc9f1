"""Learns how noisy the floor is. The settings count as so much evidence, and the confirmations outweigh them in time.

It goes by medians, so that a breakdown, or a confirmation keyed in a day late, does not pass for a slow machine.
"""

import numpy as np
import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.forecast import FloorNoise
from ...schemas.settings.forecast import ForecastSettings
from ...solver.core.measures import DAY, HOUR
from ...solver.core.problem import Records
from ...solver.forecast import Noise
from ...sql.runner import Tables

# How much evidence it takes to weigh as much as what was believed before it.
OPERATIONS_OF_A_STAGE, OPERATIONS_OF_A_MACHINE, BREAKDOWNS = 20, 3, 10
SPREADS_IN_A_MEDIAN_DEVIATION = 1.4826
# A run that takes this many spreads longer than usual, and an hour at least, has had a breakdown.
BREAKDOWN_SPREADS = 4


def learn_noise(run_times: pl.DataFrame, machines: pl.DataFrame, given: ForecastSettings) -> tuple[Noise, Tables]:
    """`machines` are in the solver's order."""
    runs = run_times.filter(pl.lit(given.learn)).join(machines.select("machine_id", "stage"), on="machine_id")
    runs = runs.with_columns(slowness=(pl.col("up_hours") / pl.col("routed_hours")).log())
    paces = _paces(runs, machines)
    spread = _spread(runs, given.run_time_spread)
    days, repair_hours = _breakdowns(runs.join(paces, on="machine_id"), spread, given)
    row = (spread, days, repair_hours, given.likely_chance, runs.height)
    described = {"results.noise": pl.DataFrame([row], empty(FloorNoise).schema, orient="row"), "results.paces": paces}
    described["results.run_times"] = run_times
    return Noise(spread, paces["pace"].to_numpy(), days * DAY, repair_hours * HOUR), described


def _blend(believed: pl.Expr | float, found: pl.Expr, count: pl.Expr, weight: float) -> pl.Expr:
    return (weight * believed + count * found.fill_null(0)) / (weight + count)


def _paces(runs: pl.DataFrame, machines: pl.DataFrame) -> pl.DataFrame:
    """A machine with few operations of its own is taken to be like the others of its stage."""
    own = runs.group_by("machine_id").agg(own=pl.median("slowness"), operations=pl.len().cast(pl.Int64))
    stages = runs.group_by("stage").agg(usual=pl.median("slowness"), count=pl.len().cast(pl.Int64))
    usual = _blend(0.0, pl.col("usual"), pl.col("count").fill_null(0), OPERATIONS_OF_A_STAGE)
    operations = pl.col("operations").fill_null(0)
    return (
        machines.join(own, on="machine_id", how="left", maintain_order="left")
        .join(stages, on="stage", how="left", maintain_order="left")
        .select(
            "machine_id",
            _blend(usual, pl.col("own"), operations, OPERATIONS_OF_A_MACHINE).exp().alias("pace"),
            operations,
        )
    )


def _spread(runs: pl.DataFrame, given: float) -> float:
    """From the steps between a machine's operations, in which its own pace cancels out."""
    steps = runs.sort("end", "order_id").select(pl.col("slowness").diff().over("machine_id").abs()).drop_nulls()
    found = SPREADS_IN_A_MEDIAN_DEVIATION * pl.median("slowness") / np.sqrt(2)
    return steps.select(_blend(given, found, pl.len(), OPERATIONS_OF_A_STAGE)).item()


def _breakdowns(runs: pl.DataFrame, spread: float, given: ForecastSettings) -> tuple[float, float]:
    """Days between them, and hours of repair. They can only turn out more frequent than the settings say.

    An operation that breaks down is often its order's last, and leaves the export with it before it is ever seen.
    """
    usual: Records = (runs["routed_hours"] * runs["pace"]).to_numpy()
    lost = runs["up_hours"].to_numpy() - usual
    lost = lost[lost > np.maximum(1, usual * np.expm1(BREAKDOWN_SPREADS * spread))]
    days = (BREAKDOWNS * given.days_between_breakdowns + usual.sum() / 24) / (BREAKDOWNS + len(lost))
    hours = (BREAKDOWNS * given.repair_hours + lost.sum()) / (BREAKDOWNS + len(lost))
    if days >= given.days_between_breakdowns:
        return given.days_between_breakdowns, given.repair_hours
    return float(days), float(hours)
