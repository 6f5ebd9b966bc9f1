"""Plays one world under one method, and measures what came of it."""

from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl
from wireplan.flows.api import Settings, plan

from .erp import export
from .floor import Floor
from .world import DAY, START, World

METHODS: dict[str, dict[str, Any]] = {
    "due_date": {"solver": "due_date"},
    "sequential": {"solver": "sequential"},
    "cost": {},
    "balanced": {"goal": "balanced"},
}
SHIFT = timedelta(hours=8)


def play(world: World, settings: dict[str, Any]) -> dict[str, float]:
    """Replan each morning through the public API, and go on until the last order is done."""
    floor, changed_shares, kept, told, last_plan = Floor(world), [], [], [], None
    last_arrival = max(world.arrivals.values())
    with TemporaryDirectory() as scratch:
        places = {"db": Path(scratch, "loop.duckdb"), "out": Path(scratch, "out"), "inputs": {"stale_after_days": 0}}
        for day in count():
            now = START + day * DAY
            if all(floor.is_done(order_id, now) for order_id in world.orders):
                break
            export(floor, now, snapshot := Path(scratch, "snapshot"))
            result = plan(snapshot, Settings(**settings, **places, untracked=True, from_run="latest" if day else None))
            if now <= last_arrival and last_plan is not None:
                kept += drawings_kept(last_plan, result.plan, now)
                again = set(last_plan["order_id"]) & set(result.plan["order_id"])
                changed = result.tables["kpi.costs"].filter(plan="final", term="changed_orders")["amount"].item()
                changed_shares.append(changed / max(1, len(again)))
            soon = result.tables["results.orders"].filter(
                pl.col("due").is_between(now + 2 * DAY, now + 7 * DAY, "right")
            )
            told += soon.drop_nulls("on_time_chance")["order_id", "on_time_chance", "late_hours"].rows()
            last_plan = result.plan
            floor.follow(result.plan, now, now + DAY)
    changes = {"changed_share": mean(changed_shares), "drawings_kept": mean(kept)}
    return floor.outcome() | changes | forecast_errors(floor, told)


def drawings_kept(old: pl.DataFrame, new: pl.DataFrame, now: datetime) -> list[bool]:
    """For each drawing that was to start in the next day, whether it stays on its machine, and within a shift."""
    soon = old.filter(pl.col("start").is_between(now, now + DAY, "left"), stage=1)
    both = soon.join(new.filter(stage=1), on="order_id", suffix="_now")
    is_near = (pl.col("start") - pl.col("start_now")).abs() <= SHIFT
    return both.select(is_near & (pl.col("machine_id") == pl.col("machine_id_now"))).to_series().to_list()


def forecast_errors(floor: Floor, told: list[tuple[str, float, float]]) -> dict[str, float]:
    """Over each morning's orders that were due in two to seven days, each with its chance and its planned lateness."""
    rows = [(1 - chance, late_hours > 0, floor.late_hours(order_id) > 0) for order_id, chance, late_hours in told]
    return {
        "forecast_late": sum(chance for chance, _, _ in rows),
        "came_late": sum(came for _, _, came in rows),
        "forecast_error": sum((chance - came) ** 2 for chance, _, came in rows),
        "plan_error": sum(planned != came for _, planned, came in rows),
    }
