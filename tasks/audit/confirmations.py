"""The balance of kilograms: each one of an open order is confirmed or planned, and none is both.

It adds up the rows as they were validated, and takes nothing from the run's own reading of them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from ...sql.runner import Tables
from .facts import Confirmed, rows_as
from .plant import Plant
from .schedule import Job, Operation

ROUNDING_KG = 0.01
OVERRULING = ("unconfirmed_drawing", "unconfirmed_end", "shortened_already")
"""The warnings that tell the user of work which is taken as done without a confirmation."""


def kilograms_balance(jobs: list[Job], tables: Tables, plant: Plant) -> Iterator[tuple[str, str]]:
    """A finished run no longer has the rows, and under `on_schedule` there are none."""
    if "valid.progress" not in tables or (plant.settings.on_schedule and tables["valid.progress"].is_empty()):
        return
    confirmed = defaultdict(list)
    for row in rows_as(Confirmed, tables["valid.progress"]):
        confirmed[row.order_id, plant.machines[row.machine_id].stage].append(row)
    warned = set(tables["results.findings"].filter(table_name="progress")["order_id", "check_name"].rows())
    for job in (job for job in jobs if job.is_whole and job.order.order_id not in plant.set_aside):
        order_id = job.order.order_id
        if (order_id, "shortened_already") in warned:
            continue
        if job.order.route != "bunch":
            is_taken_as_drawn = bool(confirmed[order_id, 2]) and any((order_id, name) in warned for name in OVERRULING)
            if not is_taken_as_drawn:
                yield from _balance(job, "drawing", job.draws, 1, confirmed[order_id, 1], plant)
        if job.order.route != "draw":
            yield from _balance(job, "bunching", job.lots, job.lot_count, confirmed[order_id, 2], plant)


def _balance(
    job: Job, stage: str, planned: list[Operation], parts: int, rows: list[Confirmed], plant: Plant
) -> Iterator[tuple[str, str]]:
    weight, leeway = job.order.kg, job.order.kg * plant.settings.inputs.done_tolerance + ROUNDING_KG
    planned_kg = sum(operation.share_left for operation in planned) * weight / parts
    confirmed_kg = min(weight, max(0, sum(row.done_kg or 0 for row in rows)))
    unweighed_kg = sum(_vouched_kg(row, weight, parts, plant) for row in rows)
    if not weight - leeway - unweighed_kg <= confirmed_kg + planned_kg <= weight + leeway:
        sums = f"{confirmed_kg:,.0f} kg are confirmed and {planned_kg:,.0f} kg planned"
        yield job.order.order_id, f"weighs {weight:,.0f} kg, but of its {stage} {sums}"


def _vouched_kg(row: Confirmed, weight: float, parts: int, plant: Plant) -> float:
    """The most that a row can stand for beyond its `done_kg`: an operation that it ends, or what its time makes."""
    ends_one = row.final or (row.end and row.final is None and not row.done_kg)
    by_time = 0.0
    if row.done_kg is None:
        routing = plant.routings.get((row.order_id, row.machine_id))
        hours = ((row.end or plant.as_of) - row.start).total_seconds() / 3600
        by_time = weight * hours / routing.hours if routing else math.inf
    return max(weight / parts if ends_one else 0, by_time)
