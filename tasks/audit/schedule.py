"""A plan's rows, arranged by order and by machine."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import polars as pl

from .facts import Machine, Order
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
    components: int


@dataclass
class Job:
    """An order with its operations, each stage by start."""

    order: Order
    draws: list[Operation] = field(default_factory=list)
    lots: list[Operation] = field(default_factory=list)

    @property
    def operations(self) -> list[Operation]:
        return self.draws + self.lots

    @property
    def is_whole(self) -> bool:
        """Whether it has the operations that its route calls for. Nothing else can be judged of it otherwise."""
        return len(self.draws) == (self.order.route != "bunch") and bool(self.lots) == (self.order.route != "draw")

    @property
    def components(self) -> int | None:
        return self.draws[0].components if self.draws else self.order.wip_components

    @property
    def wire_location(self) -> str | None:
        return self.draws[0].machine.location if self.draws else self.order.wip_location


@dataclass
class Queue:
    """A machine with its operations, by start."""

    machine: Machine
    operations: list[Operation] = field(default_factory=list)

    def steps_mm(self) -> list[float]:
        """The change of diameter before each operation. A buncher has none."""
        diameters = [operation.order.diameter_mm for operation in self.operations]
        previous = [self.machine.diameter_mm, *diameters]
        drawing = self.machine.stage == 1
        return [abs(new - old) if drawing and old else 0.0 for old, new in zip(previous, diameters, strict=False)]

    def work_seconds(self) -> list[float]:
        """What each operation needs of its machine: its changeover and its run."""
        machine = self.machine
        changeover_hours = [
            machine.changeover_hours + machine.changeover_hours_per_mm * step_mm if step_mm or machine.stage == 2 else 0
            for step_mm in self.steps_mm()
        ]
        return [op.run_seconds + hours * 3600 for op, hours in zip(self.operations, changeover_hours, strict=True)]


def readable(plan: pl.DataFrame) -> pl.DataFrame:
    """The columns of a `Row`, in which a time that no calendar has counts as missing."""
    times = pl.col("start", "end").cast(pl.Datetime("us"))
    return plan.with_columns(
        pl.col("order_id", "machine_id", "spool_type").cast(pl.String),
        pl.when(times.is_between(datetime.min, datetime.max)).then(times),
    ).select(Row._fields)


def arrange(rows: list[Row], plant: Plant) -> tuple[list[Job], list[Queue]]:
    """Each order's job and each machine's queue, from rows that keep the row rules."""
    jobs = {order_id: Job(order) for order_id, order in plant.orders.items()}
    queues = {machine_id: Queue(machine) for machine_id, machine in plant.machines.items()}
    shares = Counter((row.order_id, plant.machines[row.machine_id].stage) for row in rows)
    for row in sorted(rows, key=lambda row: row.start):
        job, queue = jobs[row.order_id], queues[row.machine_id]
        hours, components = plant.routings[row.order_id, row.machine_id]
        run_seconds = hours * 3600 / shares[row.order_id, queue.machine.stage]
        operation = Operation(
            job.order, queue.machine, row.start, row.end, row.spool_type or None, run_seconds, components
        )
        (job.draws if queue.machine.stage == 1 else job.lots).append(operation)
        queue.operations.append(operation)
    return list(jobs.values()), list(queues.values())
