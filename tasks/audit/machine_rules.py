"""Rules for a machine's operations. Each yields an order and what is wrong, as the rest of a sentence about it."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from .order_rules import ROUNDING_SECONDS
from .plant import Plant
from .schedule import Queue
from .wording import duration, moment


def one_at_a_time(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    """Also holds the first operation back until the machine is available."""
    machine_id = queue.machine.machine_id
    free, until = max(plant.as_of, queue.machine.available_from), "the machine is available"
    for operation in queue.operations:
        if operation.start < free:
            starts = f"starts on {machine_id} at {moment(operation.start)}"
            yield operation.order.order_id, f"{starts}, before {until} at {moment(free)}"
        if operation.end > free:
            free, until = operation.end, f"order {operation.order.order_id} ends there"


def takes_its_time(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    """While the machine is up, an operation lasts its changeover and its run, no more and no less."""
    machine_id = queue.machine.machine_id
    uptime = plant.uptime[machine_id]
    for operation, needed in zip(queue.operations, queue.work_seconds(), strict=True):
        if abs(uptime.seconds(operation.start, operation.end) - needed) > ROUNDING_SECONDS:
            runs = f"runs on {machine_id} from {moment(operation.start)} to {moment(operation.end)}"
            work = f"{duration(needed)} of work{' and changeover' * (needed > operation.run_seconds)}"
            yield (
                operation.order.order_id,
                f"{runs}, but its {work} would end at {moment(uptime.finish(operation.start, needed))}",
            )


def pins_run_first(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    machine_id = queue.machine.machine_id
    sequence = [operation.order.order_id for operation in queue.operations]
    here, place = Counter(sequence), 0
    # Pins that had the same start have no old order among themselves.
    for _, together in groupby(plant.in_force.pins[machine_id], key=lambda pin: pin.start):
        kept = Counter()
        for pin in together:
            here[pin.order_id] -= 1
            if here[pin.order_id] < 0:
                yield pin.order_id, f"is pinned to {machine_id}, but does not run there"
            else:
                kept[pin.order_id] += 1
        for order_id in kept - Counter(sequence[place : place + kept.total()]):
            yield order_id, f"is pinned, so it must be number {place + 1} on {machine_id}, ahead of unpinned work"
        place += kept.total()
