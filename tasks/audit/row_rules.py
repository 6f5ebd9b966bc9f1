"""Rules for a single row of a plan. A row that breaks one counts for nothing else."""

from collections.abc import Iterator

from .plant import Plant
from .schedule import Row


def order_is_known(row: Row, plant: Plant) -> Iterator[str]:
    if row.order_id not in plant.orders:
        yield "is in the plan, but not among the snapshot's orders"


def machine_is_known(row: Row, plant: Plant) -> Iterator[str]:
    if row.machine_id not in plant.machines:
        yield f"is on machine {row.machine_id or '(blank)'}, which is not among the snapshot's machines"


def times_are_given(row: Row, _plant: Plant) -> Iterator[str]:
    if row.start is None or row.end is None:
        yield f"has no {'start' if row.start is None else 'end'} time on {row.machine_id}"


def machine_has_routing(row: Row, plant: Plant) -> Iterator[str]:
    if (row.order_id, row.machine_id) not in plant.routings:
        yield f"is on {row.machine_id}, which has no routing for it"
