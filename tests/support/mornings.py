"""A tiny plant on any morning, for the tests of what really happened. Times are hours after the first."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from support.planned import planned, quick_plant
from support.tiny import at, hours_of
from support.warehouse import query
from wireplan.flows.pipeline.record import describe_run
from wireplan.tasks.load import load


def plant_at(hour, *order_ids):
    """The first plan: A is drawn 0-2 and bunched in two lots on B1 and B2 2-6; then B 2-5, C 5-9 and D 9-49 on M1."""
    plant = quick_plant(as_of=at(hour)).spool("S", 50, 100).drawer("M1").drawer("M2")
    plant.buncher("B1").buncher("B2")
    orders = {
        "A": ({"M1": 2, "B1": 8, "B2": 8}, {"due": 6, "spool_count": 2}),
        "B": ({"M1": 3, "M2": 30}, {"due": 5, "route": "draw"}),
        "C": ({"M1": 4}, {"due": 9, "route": "draw"}),
        "D": ({"M1": 40}, {"due": 49, "route": "draw"}),
        "E": ({"M2": 1}, {"due": 100, "route": "draw"}),
    }
    for order_id in order_ids:
        plant.order(order_id, orders[order_id][0], **orders[order_id][1])
    return plant


def as_kind(plant, kind):
    tables = planned(plant)
    return tables | describe_run(tables, plant.settings, kind)


def in_hours(db, sql):
    return [tuple(hours_of(cell) if hasattr(cell, "hour") else cell for cell in row) for row in query(db, sql)]


def morning(hour):
    """Kept is drawn in L1 and bunched in L2. The other orders are only drawn, and leave the export in every way."""
    plant = quick_plant(as_of=at(hour), strict=True).spool("S", 500, 1000).drawer("M1", diameter_mm=0.2)
    plant.buncher("B1", "L2", rollers=2)
    drawn = {"route": "draw", "due": 30, "diameter_mm": 0.25}
    plant.order("Open", {"M1": 40}, **drawn | {"due": 1000}, status="open")
    if hour == 0:
        plant.order("Kept", {"M1": 2, "B1": 4}, due=20, spool_kg=1000, diameter_mm=0.3, status="open")
        for order_id in ("Vanished", "Cut short", "Late", "Closed", "Cancelled"):
            plant.order(order_id, {"M1": 4}, **drawn, status="open")
        return plant
    plant.order("Closed", **drawn, status="closed").order("Cancelled", **drawn, status="cancelled")
    plant.begun("Kept", "M1", 0, 2, done_kg=1000).begun("Kept", "B1", 14, 19, done_kg=1000).down("B1", 15, 16)
    plant.begun("Cut short", "M1", 3, 4, done_kg=25)
    if hour == 24:
        return plant.order("Late", {"M1": 4}, **drawn, status="open")
    return plant.begun("Late", "M1", 30, 34, done_kg=100)


@cache
def four_mornings():
    return [planned(morning(hour)) for hour in (0, 24, 48, 72)]


@cache
def _folder():
    return TemporaryDirectory()


@cache
def four_morning_warehouse():
    db = Path(_folder().name, "wireplan.duckdb")
    assert load(four_mornings(), db) is None
    return db
