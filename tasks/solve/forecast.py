"""Forecasts what the floor will make of a plan, order by order."""

import zlib

import numpy as np
import polars as pl

from ...solver.core.measures import ends_of
from ...solver.core.plan import Plan
from ...solver.core.problem import NEVER, OUT_OF_SERVICE, Records
from ...solver.forecast import RUNNING, Noise, outlook_of
from ..numbering import name_of, to_records
from .problem import Planning

SLOW_PACE = 1.1
"""From this pace on, a machine is named as slow."""


def running_work(planning: Planning) -> Records:
    running = planning.begun.filter(pl.col("state") != "finished").drop_nulls("end").sort("start")
    times = {name: planning.seconds(name).clip(0) for name in ("start", "end")}
    return to_records(running, RUNNING, order=planning.order(), machine=planning.machine(), **times)


def luck_keys(planning: Planning) -> Records:
    """By name, so that an order or a machine keeps its luck when others come and go."""
    orders, machines = (
        [zlib.crc32(name.encode(), salt) for name in names]
        for salt, names in enumerate((planning.order_ids, planning.machine_ids))
    )
    return np.array(orders + machines, np.int64)


def forecast(planning: Planning, plan: Plan, noise: Noise, likely_chance: float) -> pl.DataFrame:
    """`results.forecast`."""
    outlook = outlook_of(planning.problem, plan, running_work(planning), noise, likely_chance, luck_keys(planning))
    risk = np.select(
        [outlook.is_by_breakdown, noise.paces[outlook.risk_machine] >= SLOW_PACE],
        ["breakdown", "slow_machine"],
        "slow_runs",
    )
    columns = {"order_id": pl.Series(planning.order_ids, dtype=pl.String), "risk": pl.Series(risk, dtype=pl.String)}
    due = planning.problem.orders["due"]
    has_due = pl.Series(due < NEVER)
    is_at_risk = pl.Series((outlook.on_time_chance < likely_chance) & (ends_of(planning.problem, plan) <= due))
    return pl.DataFrame(columns | outlook._asdict()).select(
        "order_id",
        "on_time_chance",
        likely_end=pl.when(pl.col("likely_end") < OUT_OF_SERVICE).then(planning.time("likely_end")),
        spare_working_hours=pl.when(has_due).then(pl.col("spare_seconds") / 3600),
        risk=pl.when(is_at_risk).then("risk"),
        risk_machine_id=pl.when(is_at_risk).then(name_of("risk_machine", planning.machine_ids)),
    )
