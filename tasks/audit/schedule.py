"""A plan's rows, arranged by order and by machine."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import polars as pl

from .changeovers import Changeover
from .facts import Begun, Machine, Order
from .plant import Plant


class Row(NamedTuple):
    """A row of a plan, in which anything may be wrong or missing. Its stage is that of its machine."""

    order_id: str
    machine_id: str
    start: datetime
    end: datetime
    spool_type: str | None


class Operation(NamedTuple):
    order: Order
    machine: Machine
    start: datetime
    end: datetime
    spool_type: str | None
    run_seconds: float
    """Of the whole operation, even if some is done."""
    changeover: Changeover
    rest_of: Begun | None

    @property
    def share_left(self) -> float:
        return self.rest_of.share_left if self.rest_of else 1.0

    @property
    def running(self) -> bool:
        return self.rest_of is not None and self.rest_of.state != "paused"

    @property
    def goes_first(self) -> bool:
        """Whether it is begun work that a run puts ahead of the pins."""
        return self.rest_of is not None and self.rest_of.start is not None

    @property
    def work_seconds(self) -> float:
        """What it needs of its machine."""
        return self.run_seconds * self.share_left + self.changeover.hours * 3600


@dataclass
class Job:
    """An order with its operations, each stage by start, and those that have begun first."""

    order: Order
    begun: list[Begun]
    components: int | None
    wire_location: str | None
    draws: list[Operation] = field(default_factory=list)
    lots: list[Operation] = field(default_factory=list)
    finished: Counter[int] = field(default_factory=Counter)
    """How many operations of each stage are behind it."""

    @property
    def operations(self) -> list[Operation]:
        return self.draws + self.lots

    @property
    def new_lots(self) -> list[Operation]:
        return [lot for lot in self.lots if not lot.rest_of]

    @property
    def lot_count(self) -> int:
        return len(self.lots) + self.finished[2]

    @property
    def is_whole(self) -> bool:
        """Whether it has the operations that its route calls for. Nothing else can be judged of it otherwise."""
        drawings, route = len(self.draws) + self.finished[1], self.order.route
        is_split_as_begun = all(begun.lots in (None, self.lot_count) for begun in self.begun)
        return drawings == (route != "bunch") and bool(self.lot_count) == (route != "draw") and is_split_as_begun


@dataclass
class Queue:
    """A machine with its operations, by start."""

    machine: Machine
    jobs: dict[str, Job]
    """All the plan's, by order."""
    operations: list[Operation] = field(default_factory=list)


def readable(plan: pl.DataFrame) -> pl.DataFrame:
    """The columns of a `Row`, in which a time that no calendar has counts as missing."""
    times = pl.col("start", "end").cast(pl.Datetime("us"))
    return plan.with_columns(
        pl.col("order_id", "machine_id", "spool_type").cast(pl.String),
        pl.when(times.is_between(datetime.min, datetime.max)).then(times),
    ).select(Row._fields)


def arrange(rows: list[Row], plant: Plant) -> tuple[list[Job], list[Queue]]:
    """Each order's job and each machine's queue, from rows that keep the row rules."""
    jobs = {order_id: _as_begun(order, plant) for order_id, order in plant.orders.items()}
    queues = {machine_id: Queue(machine, jobs) for machine_id, machine in plant.machines.items()}
    planned = Counter((row.order_id, plant.machines[row.machine_id].stage) for row in rows)
    to_go_on = {machine_id: list(begun) for machine_id, begun in plant.unfinished.items()}
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        job, queue = jobs[row.order_id], queues[row.machine_id]
        order, machine = job.order, queue.machine
        hours, components = plant.routings[row.order_id, row.machine_id]
        parts = planned[row.order_id, machine.stage] + job.finished[machine.stage]
        if begun := next((each for each in to_go_on.get(row.machine_id, ()) if each.order_id == row.order_id), None):
            to_go_on[row.machine_id].remove(begun)
        earlier = queue.operations[-1].order if queue.operations else None
        is_running = begun and begun.state != "paused"
        changeover = Changeover() if is_running else plant.changeovers.between(machine, earlier, order, bool(begun))
        timing = row.start, row.end, row.spool_type or None, hours * 3600 / parts
        queue.operations.append(operation := Operation(order, machine, *timing, changeover, begun))
        (job.draws if machine.stage == 1 else job.lots).append(operation)
        if machine.stage == 1 and len(job.draws) == 1:
            job.components, job.wire_location = components, machine.location
    for job in jobs.values():
        job.lots.sort(key=lambda lot: (not lot.running, not lot.rest_of))
    return list(jobs.values()), list(queues.values())


def _as_begun(order: Order, plant: Plant) -> Job:
    job = Job(order, plant.begun.get(order.order_id, []), order.wip_components, order.wip_location)
    for machine in (plant.machines[begun.machine_id] for begun in job.begun if begun.is_finished):
        job.finished[machine.stage] += 1
        if machine.stage == 1:
            job.components = plant.routings[order.order_id, machine.machine_id].components
            job.wire_location = machine.location
    return job
