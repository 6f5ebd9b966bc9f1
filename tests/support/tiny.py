"""Snapshots small enough to check by hand. Times are hours after `AS_OF`, a Monday at 06:00.

    plant = Plant(overlap=True).drawer("M1").buncher("B1").order("A", {"M1": 2, "B1": 4}, due=5)
    plant.tables()  # extracted, validated and derived
    plan(("A", "M1", 0, 2), ("A", "B1", 2, 6))

Unless told otherwise all is in location L1, an order is one 100 kg spool of 0.2 mm wire drawn as one component, a
buncher has one roller, and every machine takes the one spool type S, which holds any weight. So only lateness costs.
"""

import csv
from collections import Counter
from datetime import datetime, time, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from wireplan.schemas.inputs.machine_time import NO_END
from wireplan.schemas.settings import Settings
from wireplan.schemas.settings.shifts import Overtime
from wireplan.sql.database import RunDatabase
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.extract import extract
from wireplan.tasks.validate import enforce, validate

AS_OF = datetime(2026, 11, 9, 6)
ANY_WEIGHT = {"spool_type": "S", "min_kg": 1, "max_kg": 100_000}
PLAN_SCHEMA = {
    "order_id": pl.String,
    "stage": pl.Int64,
    "lot": pl.Int64,
    "machine_id": pl.String,
    "start": pl.Datetime("us"),
    "end": pl.Datetime("us"),
    "spool_type": pl.String,
}
TIME_COLUMNS = {"due", "release", "available_from", "start", "end"}
HEADERS_IF_EMPTY = {
    "orders": ["order_id", "diameter_mm", "spool_count", "spool_kg", "due"],
    "machines": ["machine_id", "stage", "location"],
    "machine_spools": ["machine_id", "spool_type"],
    "routings": ["order_id", "machine_id", "hours"],
}


def at(hours):
    return AS_OF + timedelta(seconds=round(hours * 3600))


def hours_of(moment):
    return (moment - AS_OF).total_seconds() / 3600


def plan(*operations):
    """A plan from (order, machine, start, end[, spool type]). Machines named M… draw; the spool type defaults to S."""
    lots, rows = Counter(), []
    for order_id, machine_id, start, end, *spool_type in operations:
        stage = 1 if machine_id.startswith("M") else 2
        lots[order_id, stage] += 1
        rows.append((order_id, stage, lots[order_id, stage], machine_id, at(start), at(end), *(spool_type or ["S"])))
    return pl.DataFrame(rows, schema=PLAN_SCHEMA, orient="row")


class Plant:
    """A snapshot and its settings. Each method adds rows, takes any other column by name, and returns the plant."""

    def __init__(self, **settings):
        # In a tiny plant one order is already more than the usual share that may be set aside.
        usual = {"max_set_aside_share": 1, "workers": 1, "inputs": {"stale_after_days": 0}}
        self.settings = Settings(**usual | settings)
        self.rows = {"snapshot": [{"as_of": AS_OF}], **{table: [] for table in HEADERS_IF_EMPTY}}
        self.takes = {}

    def add(self, table, **columns):
        self.rows.setdefault(table, []).append(columns)
        return self

    def spool(self, spool_type, min_kg, max_kg):
        """Once a spool type is added, the default type S is gone."""
        return self.add("spool_types", spool_type=spool_type, min_kg=min_kg, max_kg=max_kg)

    def drawer(self, machine_id, location="L1", takes=None, **columns):
        self.takes[machine_id] = takes
        return self.add("machines", machine_id=machine_id, stage=1, location=location, **columns)

    def buncher(self, machine_id, location="L1", takes=None, rollers=1, **columns):
        self.takes[machine_id] = takes
        return self.add("machines", machine_id=machine_id, stage=2, location=location, rollers=rollers, **columns)

    def order(self, order_id, routings=None, **columns):
        """`routings` maps each machine to its hours, or to (hours, components)."""
        for machine_id, routing in (routings or {}).items():
            hours, components = routing if isinstance(routing, tuple) else (routing, None)
            self.add("routings", order_id=order_id, machine_id=machine_id, hours=hours, components=components)
        usual = {"diameter_mm": 0.2, "spool_count": 1, "spool_kg": 100, "due": 1000}
        return self.add("orders", order_id=order_id, **usual | columns)

    def rate(self, machine_id, metres_per_minute, **columns):
        band = {"min_diameter_mm": 0.05, "max_diameter_mm": 1} | columns
        return self.add("machine_rates", machine_id=machine_id, metres_per_minute=metres_per_minute, **band)

    def down(self, machine_id, start, end=NO_END, **columns):
        return self.add("downtime", machine_id=machine_id, start=start, end=end, **columns)

    def changeover(self, attribute, from_value=None, to_value=None, **columns):
        return self.add("changeovers", attribute=attribute, from_value=from_value, to_value=to_value, **columns)

    def overtime(self, start, end, **scope):
        """Adds to the settings. `scope` is a machine or a location."""
        extra = Overtime(start=at(start), end=at(end), **scope)
        self.settings = self.settings.model_copy(update={"overtime": (*self.settings.overtime, extra)})
        return self

    def begun(self, order_id, machine_id, start, end=None, **columns):
        """A row of `progress`, which is running unless it has an end."""
        return self.add("progress", order_id=order_id, machine_id=machine_id, start=start, end=end, **columns)

    def in_force(self, order_id, machine_id, start, end, spool_type="S", pinned=False, **columns):
        """An operation of `current_plan`. Its machine must have been added; lots are numbered as they come."""
        stage = next(row["stage"] for row in self.rows["machines"] if row["machine_id"] == machine_id)
        lot = 1 + sum((row["order_id"], row["stage"]) == (order_id, stage) for row in self.rows.get("current_plan", []))
        place = {"order_id": order_id, "stage": stage, "lot": lot, "machine_id": machine_id}
        return self.add("current_plan", **place, start=start, end=end, spool_type=spool_type, pinned=pinned, **columns)

    def write(self, folder):
        """Write the snapshot as CSV files, and return the folder."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        tables = {"spool_types": [ANY_WEIGHT]} | self.rows
        every_type = [row["spool_type"] for row in tables["spool_types"]]
        tables["machine_spools"] = [
            {"machine_id": machine_id, "spool_type": spool_type}
            for machine_id, takes in self.takes.items()
            for spool_type in (every_type if takes is None else takes)
        ]
        for table, rows in tables.items():
            header = list({column: None for row in rows for column in row}) or HEADERS_IF_EMPTY[table]
            with (folder / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, header)
                writer.writeheader()
                writer.writerows({column: _cell(column, value) for column, value in row.items()} for row in rows)
        return folder

    def tables(self):
        """The snapshot's `raw`, `clean` and `derived` tables, made as a run makes them."""
        with TemporaryDirectory() as folder:
            return prepare(self.write(folder), self.settings)


def prepare(snapshot, settings):
    """Extract, validate and derive any snapshot."""
    tables = extract(str(snapshot), settings)
    tables |= validate(tables, settings)
    enforce(tables, settings)
    derive(tables := RunDatabase(tables), settings)
    return tables


def _cell(column, value):
    if isinstance(value, bool):
        return str(value).lower()
    if column not in TIME_COLUMNS or not isinstance(value, int | float):
        return value
    moment = at(value)
    # A due time of midnight is written as the day that it ends.
    return moment.date() - timedelta(days=1) if column == "due" and moment.time() == time() else moment
