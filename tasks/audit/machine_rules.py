"""Rules for a machine's operations. Each yields an order and what is wrong, as the rest of a sentence about it."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from .crew_rules import lacks_a_setter
from .in_force import Pin
from .order_rules import ROUNDING_SECONDS, is_ready
from .plant import Plant
from .schedule import Operation, Queue
from .wording import duration, moment


def running_work_goes_on(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    machine_id = queue.machine.machine_id
    running = [begun for begun in plant.unfinished.get(machine_id, []) if begun.state != "paused"]
    first = {operation.rest_of: operation for operation in queue.operations[: len(running)]}
    for begun in running:
        if not (rest := first.get(begun)):
            yield begun.order_id, f"is running, so it must go on first on {machine_id}"
        elif begun.state == "running" and plant.uptime[machine_id].seconds(plant.as_of, rest.start) > 0:
            yield begun.order_id, f"is running on {machine_id}, so it must go on from {moment(plant.as_of)}"


def paused_work_is_taken_up(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    taken_up = {operation.rest_of for operation in queue.operations}
    for begun in plant.unfinished.get(queue.machine.machine_id, []):
        if begun.state == "paused" and begun not in taken_up:
            yield begun.order_id, f"is paused, so what is left of it must run on {begun.machine_id}"


def one_at_a_time(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    """Also holds all but the machine's own running work back until it is available."""
    machine_id = queue.machine.machine_id
    free, until = max(plant.as_of, queue.machine.available_from), "the machine is available"
    for operation in queue.operations:
        if operation.start < free and not (operation.rest_of and operation.rest_of.state == "running"):
            starts = f"starts on {machine_id} at {moment(operation.start)}"
            yield operation.order.order_id, f"{starts}, before {until} at {moment(free)}"
        if operation.end > free:
            free, until = operation.end, f"order {operation.order.order_id} ends there"


def takes_its_time(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    """While the machine is up, an operation lasts its changeover and its run, no more and no less."""
    machine_id = queue.machine.machine_id
    uptime = plant.uptime[machine_id]
    for operation in queue.operations:
        order_id, needed = operation.order.order_id, operation.work_seconds
        if (out_from := uptime.out_from) and uptime.seconds(operation.start, out_from) < needed - ROUNDING_SECONDS:
            yield order_id, f"cannot end on {machine_id}, which is out of service from {moment(out_from)}"
        elif abs(uptime.seconds(operation.start, operation.end) - needed) > ROUNDING_SECONDS:
            runs = f"runs on {machine_id} from {moment(operation.start)} to {moment(operation.end)}"
            work = f"{duration(needed)} of work{' and changeover' * (operation.changeover.hours > 0)}"
            yield order_id, f"{runs}, but its {work} would end at {moment(uptime.finish(operation.start, needed))}"


def fixed_starts_are_kept(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    for (order_id, start), kept in _fixed_operations(queue, plant):
        if not kept:
            yield order_id, f"is fixed to start on {queue.machine.machine_id} at {moment(start)}, but does not"


def fixed_starts_are_not_put_off(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    """One may start later only if it could not start then, even with all free work out of its way."""
    machine_id = queue.machine.machine_id
    locked = {pin.order_id for pin in (*plant.in_force.pins[machine_id], *plant.in_force.fixed[machine_id])}
    for (order_id, start), kept in _fixed_operations(queue, plant):
        if not kept or kept.start == start:
            continue
        ahead = queue.operations[: queue.operations.index(kept)]
        ends = (each.end for each in ahead if each.goes_first or each.order.order_id in locked)
        is_free = start >= max(plant.as_of, queue.machine.available_from, *ends)
        is_up = plant.uptime[machine_id].seconds(start, start + timedelta(seconds=1)) > 0
        others = (each for each in _locked_anywhere(queue, plant) if each is not kept)
        is_staffed = not lacks_a_setter(kept._replace(start=start), others, plant)
        if is_free and is_up and is_staffed and is_ready(queue.jobs[order_id], kept, start, plant):
            fixed = f"is fixed to start on {machine_id} at {moment(start)}"
            yield order_id, f"{fixed}, and could, but starts at {moment(kept.start)}"


def _locked_anywhere(queue: Queue, plant: Plant) -> Iterator[Operation]:
    for operation in (each for job in queue.jobs.values() for each in job.operations):
        fixed = plant.in_force.fixed[operation.machine.machine_id]
        if operation.goes_first or any(pin.order_id == operation.order.order_id for pin in fixed):
            yield operation


def _fixed_operations(queue: Queue, plant: Plant) -> Iterator[tuple[Pin, Operation | None]]:
    """Each fixed start, with its order's first operation there from then on."""
    free = [operation for operation in queue.operations if not operation.goes_first]
    for pin in plant.in_force.fixed[queue.machine.machine_id]:
        if kept := next(
            (each for each in free if each.order.order_id == pin.order_id and each.start >= pin.start), None
        ):
            free.remove(kept)
        yield pin, kept


def pins_run_first(queue: Queue, plant: Plant) -> Iterator[tuple[str, str]]:
    machine_id = queue.machine.machine_id
    sequence = [operation.order.order_id for operation in queue.operations if not operation.goes_first]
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
