"""Rules for an order's operations. Each yields what is wrong, as the rest of a sentence about the order."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta

from ..wording import counted
from .plant import Plant
from .schedule import Job, Operation
from .wording import moment

ROUNDING_KG = 1e-6
ROUNDING_SECONDS = 2
NEEDS = {
    "both": "one drawing operation and at least one bunching lot",
    "draw": "one drawing operation and no bunching",
    "bunch": "at least one bunching lot and no drawing",
}


def follows_route(job: Job, _plant: Plant) -> Iterator[str]:
    if not job.operations:
        yield "is not planned"
    elif not job.is_whole:
        has = f"{counted(len(job.draws) + job.finished[1], 'drawing operation')} and {counted(job.lot_count, 'lot')}"
        begun_in = next((f", and was begun in {counted(each.lots, 'lot')}" for each in job.begun if each.lots), "")
        yield f"has {has}{' with those finished' * bool(job.finished)}, but needs {NEEDS[job.order.route]}{begun_in}"


def waits_for_release(job: Job, plant: Plant) -> Iterator[str]:
    start, release = min(operation.start for operation in job.operations), job.order.release
    if release and not job.begun and release > plant.as_of and start < release:
        yield f"starts at {moment(start)}, before its release at {moment(release)}"
    elif start < plant.as_of:
        yield f"starts at {moment(start)}, before the snapshot was taken at {moment(plant.as_of)}"


def no_more_lots_than_spools(job: Job, _plant: Plant) -> Iterator[str]:
    if not job.begun and len(job.lots) > job.order.spool_count:
        yield f"is split into {len(job.lots)} lots, but has only {counted(job.order.spool_count, 'customer spool')}"


def lots_hold_whole_spools(job: Job, plant: Plant) -> Iterator[str]:
    # Stock that is already wound in lots cannot be split anew.
    free_to_split = not job.begun and (job.draws or not job.order.wip_lots)
    if plant.settings.whole_spools and job.lots and free_to_split and job.order.spool_count % len(job.lots):
        yield f"has {counted(job.order.spool_count, 'customer spool')}, which {len(job.lots)} lots cannot share whole"


def one_spool_type(job: Job, _plant: Plant) -> Iterator[str]:
    types = sorted({operation.spool_type or "(blank)" for operation in job.operations})
    if job.lots and len(types) > 1:
        yield f"travels on spool types {' and '.join(types)}, but must keep to one"


def spool_type_is_known(job: Job, plant: Plant) -> Iterator[str]:
    spool_type = (job.lots or job.draws)[0].spool_type
    if spool_type and spool_type not in plant.spool_limits_kg:
        yield f"is on spool type {spool_type}, which the snapshot does not list"
    elif not spool_type and job.draws and job.lots:
        yield "has no spool type"


def weight_fits_spool(job: Job, plant: Plant) -> Iterator[str]:
    if job.begun or not (job.draws and job.lots) or (spool_type := job.lots[0].spool_type) not in plant.spool_limits_kg:
        return
    min_kg, max_kg = plant.spool_limits_kg[spool_type]
    if kg := _misfit_kg(job, plant, len(job.lots), spool_type):
        yield f"puts {kg:.1f} kg on a spool of type {spool_type}, which holds {min_kg:g} to {max_kg:g} kg"


def _misfit_kg(job: Job, plant: Plant, lots: int, spool_type: str) -> float | None:
    """The weight of a spool that the type would not hold, were the order in that many lots."""
    components, wires = job.components or 1, job.order.wire_count or 0
    shares = [1 / components]
    if plant.settings.exact_strands and wires >= components:
        shares = [math.ceil(wires / components) / wires, wires // components / wires]
    min_kg, max_kg = plant.spool_limits_kg[spool_type]
    if sets := plant.spool_sets.get(job.order.order_id):
        min_kg, max_kg = 0, max_kg if sets == 1 else math.inf
    weights = (job.order.kg * share / lots for share in shares)
    return next((kg for kg in weights if not min_kg - ROUNDING_KG <= kg <= max_kg + ROUNDING_KG), None)


def no_more_lots_than_allowed(job: Job, plant: Plant) -> Iterator[str]:
    """Past `max_lots`, an order must have the fewest that its weight allows on the machines that it uses."""
    most, lots = not job.order.fixed_lots and plant.settings.max_lots, len(job.lots)
    if most and lots > most and not job.begun and any(_could_run_in(job, plant, fewer) for fewer in range(1, lots)):
        yield f"is split into {lots} lots, but max_lots is {most}, and its weight allows fewer"


def fixed_lots_are_kept(job: Job, plant: Plant) -> Iterator[str]:
    fixed, lots = job.order.fixed_lots, len(job.lots)
    if fixed and lots not in (0, fixed) and not job.begun and _could_run_in(job, plant, fixed):
        yield f"is split into {counted(lots, 'lot')}, but its fixed_lots is {fixed}"


def _could_run_in(job: Job, plant: Plant, lots: int) -> bool:
    if lots > job.order.spool_count or (plant.settings.whole_spools and job.order.spool_count % lots):
        return False
    if not job.draws:
        return not job.order.wip_lots
    return any(
        (job.draws[0].machine.machine_id, spool_type) in plant.takes
        and any((lot.machine.machine_id, spool_type) in plant.takes for lot in job.lots)
        and not _misfit_kg(job, plant, lots, spool_type)
        for spool_type in plant.spool_limits_kg
    )


def machines_take_spool(job: Job, plant: Plant) -> Iterator[str]:
    if not job.lots or not (spool_type := job.lots[0].spool_type):
        return
    for operation in job.operations:
        if not operation.rest_of and (operation.machine.machine_id, spool_type) not in plant.takes:
            yield f"is on spool type {spool_type}, which {operation.machine.machine_id} does not take"


def enough_rollers(job: Job, _plant: Plant) -> Iterator[str]:
    for lot in job.new_lots:
        rollers = lot.machine.rollers + lot.machine.portable_rollers
        if job.components and job.components > rollers:
            yield f"needs {job.components} rollers, but {lot.machine.machine_id} has {rollers}, portable ones included"


def drawn_before_bunched(job: Job, plant: Plant) -> Iterator[str]:
    for number, lot in enumerate(job.lots, job.finished[2] + 1):
        if not lot.running and (awaited := _awaited_wire(job, plant, number, lot.start)):
            yield f"starts bunching on {lot.machine.machine_id} at {moment(lot.start)}, before {awaited}"


def carried_before_bunched(job: Job, plant: Plant) -> Iterator[str]:
    hours = plant.settings.transport_hours
    for number, lot in enumerate(job.lots, job.finished[2] + 1):
        if not hours or lot.rest_of or job.wire_location in (None, lot.machine.location):
            continue
        taken = lot.start - timedelta(seconds=round(hours * 3600))
        if taken < plant.as_of or _awaited_wire(job, plant, number, taken):
            starts = f"starts bunching on {lot.machine.machine_id} at {moment(lot.start)}"
            yield f"{starts}, which leaves less than {hours:g} h to carry it from {job.wire_location}"


def is_ready(job: Job, operation: Operation, start: datetime, plant: Plant) -> bool:
    """Whether the order would be released, and its wire there, were the operation to start then."""
    if not job.begun and job.order.release and start < job.order.release:
        return False
    if operation not in job.lots:
        return True
    is_carried = job.wire_location not in (None, operation.machine.location)
    taken = start - timedelta(hours=plant.settings.transport_hours * is_carried)
    number = job.finished[2] + job.lots.index(operation) + 1
    return taken >= plant.as_of and not _awaited_wire(job, plant, number, taken)


def _awaited_wire(job: Job, plant: Plant, number: int, taken: datetime) -> str | None:
    """What has yet to happen, if the lot of that number is taken from its drawing machine then."""
    if not job.draws or taken >= (draw := job.draws[0]).end:
        return None
    if not plant.settings.overlap:
        return f"its drawing ends at {moment(draw.end)}"
    still_to_draw = plant.uptime[draw.machine.machine_id].seconds(taken, draw.end)
    if still_to_draw > draw.run_seconds * (1 - number / job.lot_count) + ROUNDING_SECONDS:
        return f"{number}/{job.lot_count} of it is drawn"
    return None


def stock_keeps_spool_type(job: Job, _plant: Plant) -> Iterator[str]:
    stocked = job.order.wip_spool_type
    if not job.draws and not job.begun and stocked and (planned := job.lots[0].spool_type) != stocked:
        yield f"is planned on spool type {planned or '(blank)'}, but its wip_spool_type is {stocked}"


def stock_keeps_lots(job: Job, _plant: Plant) -> Iterator[str]:
    if not job.draws and not job.begun and job.order.wip_lots not in (None, len(job.lots)):
        yield f"is planned in {counted(len(job.lots), 'lot')}, but is in stock as {job.order.wip_lots}"


def begun_keeps_spool_type(job: Job, _plant: Plant) -> Iterator[str]:
    begun_on = next((begun.spool_type for begun in job.begun if begun.spool_type), None)
    if begun_on and job.lots and (planned := job.lots[0].spool_type) != begun_on:
        yield f"is planned on spool type {planned or '(blank)'}, but was begun on {begun_on}"


def pinned_lot_keeps_split(job: Job, plant: Plant) -> Iterator[str]:
    pinned = plant.in_force.pinned_lots.get(job.order.order_id)
    if not pinned or not job.lots or job.begun:
        return
    if len(job.lots) != pinned.lots:
        yield f"has a pinned lot, so it must stay in {counted(pinned.lots, 'lot')}, not {len(job.lots)}"
    if job.draws and pinned.spool_types and job.lots[0].spool_type not in pinned.spool_types:
        yield f"has a pinned lot, so it must stay on spool type {min(pinned.spool_types)}"
