"""Holds back the orders that would be finished more than `max_early_days` early."""

import math
from datetime import timedelta

import polars as pl

from ...schemas.edits import Move
from ...schemas.inputs import empty
from ...schemas.results.calendar import Releases
from ...schemas.settings import Settings
from ...solver.core.rules import ROUNDING_SECONDS
from ...sql.database import RunDatabase
from ...sql.runner import source
from ..in_force.edits import edits_of
from .begun.uptime import Uptime

NEVER_HELD = ("derived.begun_orders", "derived.pins", "derived.fixed_starts")
"""Locked work would stand in its machine's way until it is released, and so would work that the planner has moved."""


def early_releases(tables: RunDatabase, settings: Settings) -> pl.DataFrame:
    """`derived.releases`: back from `due` by those days, and then by the order's quickest way, around its stops."""
    if settings.max_early_days is None:
        return empty(Releases)
    early = timedelta(seconds=round(settings.max_early_days * 86_400))
    own_release = pl.max_horizontal("release", tables["clean.snapshot"]["as_of"].item())
    held = tables["clean.orders"].select("order_id", own_release=own_release, end=pl.col("due") - early)
    free = pl.concat(tables[name].select("order_id") for name in NEVER_HELD)
    moved = [edit.order_id for edit in edits_of(tables) if isinstance(edit, Move)]
    held = held.filter(pl.col("end") > pl.col("own_release"), ~pl.col("order_id").is_in(moved))
    held = held.join(free, on="order_id", how="anti")
    ways = tables.query(source("problem.quickest_ways"), held=held).join(held, on="order_id", maintain_order="left")
    uptime, rows = Uptime(tables["derived.downtime"]), []
    for way in ways.iter_rows(named=True):
        legs = (way["buncher_id"], way["bunch_hours"]), (way["machine_id"], way["draw_hours"])
        release = way["end"]
        for machine_id, hours in legs:
            release = uptime.latest_start(machine_id, release, math.ceil(hours * 3600 - ROUNDING_SECONDS))
        # A machine that is going out of service has no time to lose.
        if release > way["own_release"] and not any(uptime.stops_for_good(machine_id) for machine_id, _ in legs):
            rows.append((way["order_id"], release))
    return pl.DataFrame(rows, empty(Releases).schema, orient="row")
