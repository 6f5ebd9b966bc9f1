"""Puts an invented plant into the snapshot's tables."""

import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path
from random import Random
from typing import Any

import polars as pl

from ....schemas.settings import Settings
from .erp_plan import plan_as_an_erp
from .machines import DIAMETER_BANDS_MM, SPOOL_TYPES, Machine, invent_machines
from .options import PlantOptions
from .orders import ROUTE_COUNTS, Order, invent_order, with_exact_strands
from .plant_rules import CHANGEOVER_RULES, settings_text, switch_on

SETTINGS_FILE = "plant.toml"
ORDER_COLUMNS = "order_id customer family route wire_count diameter_mm tinned spool_count spool_kg due release priority"
MACHINE_COLUMNS = (
    "machine_id stage location rollers portable_rollers available_from diameter_mm"
    " changeover_hours changeover_hours_per_mm channels mode last_tinned last_family"
)


def write_snapshot(folder: Path, options: PlantOptions) -> Path:
    """Write a synthetic snapshot as CSV files, with its settings beside them, and return its folder."""
    folder.mkdir(parents=True, exist_ok=True)
    snapshot = invent_snapshot(options)
    for table, frame in snapshot.items():
        frame.write_csv(folder / f"{table}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    (folder / SETTINGS_FILE).write_text(settings_text(options, snapshot["machines"]), encoding="utf-8")
    return folder


def invent_snapshot(options: PlantOptions) -> dict[str, pl.DataFrame]:
    """Every table of a snapshot, by name."""
    rng = Random(options.seed)
    stages = [invent_machines(rng, stage, options.scale, options.as_of) for stage in (1, 2)]
    routes = [route for route, count in ROUTE_COUNTS.items() for _ in range(max(round(count * options.scale), 1))]
    rng.shuffle(routes)
    orders = []
    for number, route in enumerate(routes):
        reach = _within_reach(rng, stages, options)
        order = invent_order(rng, f"{7_300_001 + number:010}", route, reach, options)
        orders.append(with_exact_strands(order, reach, options) if options.lot_rules else order)
    machines = stages[0] + stages[1]
    switch_on(options, machines, orders)

    routings = [
        (o.order_id, r.machine.machine_id, r.hours, r.components) for o in orders for r in o.drawing + o.bunching
    ]
    rules = CHANGEOVER_RULES if options.changeover_rules else ()
    snapshot = {
        "snapshot": pl.DataFrame({"as_of": [options.as_of]}),
        "orders": _frame(
            f"{ORDER_COLUMNS} wip_location wip_components wip_lots wip_spool_type",
            ([*_cells(o, ORDER_COLUMNS), o.wip_location, *(o.stock or [None] * 3)[:3]] for o in orders),
        ),
        "machines": _frame(MACHINE_COLUMNS, (_cells(machine, MACHINE_COLUMNS) for machine in machines)),
        "spool_types": _frame("spool_type min_kg max_kg", ((name, *kg) for name, kg in SPOOL_TYPES.items())),
        "machine_spools": _frame("machine_id spool_type", ((m.machine_id, s) for m in machines for s in m.spool_types)),
        "routings": _frame("order_id machine_id hours components", () if options.rates else routings),
        "machine_rates": _rates(machines if options.rates else []),
        "downtime": _frame("machine_id start end", ((m.machine_id, *stop) for m in machines for stop in m.stops)),
        "changeovers": _frame("attribute from_value to_value hours cost stage", rules),
    }
    settings = Settings(**tomllib.loads(settings_text(options, snapshot["machines"])))
    return snapshot | {"current_plan": plan_as_an_erp(snapshot, settings)}


def _within_reach(rng: Random, stages: list[list[Machine]], options: PlantOptions) -> list[Machine]:
    """A usual plant's worth of neighbouring machines. These overlap, so that a large plant is still one problem."""
    if options.scale <= 1:
        return stages[0] + stages[1]
    place, reach = rng.random(), []
    for machines in stages:
        first = int(place * len(machines))
        reach += (machines[first:] + machines[:first])[: round(len(machines) / options.scale)]
    return reach


def _rates(machines: list[Machine]) -> pl.DataFrame:
    rows = [
        (m.machine_id, *DIAMETER_BANDS_MM[band], m.metres_per_minute(band, tinned, mode), m.max_wires, tinned, mode)
        for m in machines
        for band in m.bands
        for tinned in (False, True)[: 1 + m.runs_tinned]
        for mode in (("normal", "fast") if m.stage == 1 else ("normal",))
    ]
    return _frame("machine_id min_diameter_mm max_diameter_mm metres_per_minute max_wires tinned mode", rows)


def _cells(thing: Order | Machine, columns: str) -> list[Any]:
    return [getattr(thing, column) for column in columns.split()]


def _frame(columns: str, rows: Iterable[Sequence[Any]]) -> pl.DataFrame:
    return pl.DataFrame([tuple(row) for row in rows], schema=columns.split(), orient="row", infer_schema_length=None)
