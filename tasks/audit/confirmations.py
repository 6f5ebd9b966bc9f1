"""Holds the run's reading of the floor's confirmations against the rows as they were validated."""

import math
from collections.abc import Iterator

from ...sql.runner import Tables
from .facts import Begun, rows_as
from .plant import Plant

SCALES_TOLERANCE = 0.02


def confirmations_are_kept(tables: Tables, plant: Plant) -> Iterator[tuple[Begun, str]]:
    """A row is read as it stands, unless the user is warned. A finished run no longer has the rows to compare."""
    if "valid.progress" not in tables:
        return
    excused = plant.set_aside | set(tables["results.findings"].filter(table_name="progress")["order_id"])
    for told in rows_as(Begun, tables["valid.progress"]):
        is_stocked = plant.orders[told.order_id].route == "bunch" and plant.machines[told.machine_id].stage == 1
        readings = plant.begun.get(told.order_id, ())
        if not (told.order_id in excused or is_stocked or any(_agree(told, read, plant) for read in readings)):
            yield told, f"is confirmed on {told.machine_id}, but that row is misread, with no warning"


def _agree(told: Begun, read: Begun, plant: Plant) -> bool:
    """Work with nothing left may be taken to end at `as_of`."""
    return (
        (read.machine_id, read.start) == (told.machine_id, told.start)
        and read.end in (told.end, told.end or plant.as_of)
        and (told.done_kg is None or math.isclose(read.done_kg or 0, told.done_kg, rel_tol=SCALES_TOLERANCE))
    )
