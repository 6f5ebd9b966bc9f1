"""Works out how much is left of each running operation, and where and when that is done."""

import math
from datetime import datetime
from typing import NamedTuple

from ....solver.core.rules import ROUNDING_SECONDS
from .work import BegunWork, Operation, Order

# Scales and rounded cells put a little more on a lot than its share.
OVERWEIGHT = 1.02


class Rest(NamedTuple):
    """Where and when an operation is finished."""

    state: str
    machine_id: str
    start: datetime | None
    end: datetime | None


def weigh(work: BegunWork, order: Order, operation: Operation) -> None:
    """Fills `done_kg`, within the operation's weight."""
    machine_id, kg = operation.machine_id, order.kg(work.stage(operation))
    if operation.done_kg is not None and operation.done_kg > kg * OVERWEIGHT:
        what = f"has {operation.done_kg:,.10g} kg done on {machine_id}, of {kg:,.0f}; nothing is left of that operation"
        work.warn(operation, "more_than_ordered", "done_kg", what, "Check done_kg, lots and the order's weight.")
    if operation.end:
        return
    if operation.done_kg is None:
        operation.done_kg = (
            kg * work.uptime.seconds(machine_id, operation.start, work.as_of) / order.seconds(machine_id)
        )
    operation.done_kg = min(operation.done_kg, kg)
    if operation.done_kg == kg and not work.uptime.is_up(machine_id, work.as_of):
        operation.end = work.as_of  # With nothing left, it has no reason to wait out the stop.


def share_left(work: BegunWork, order: Order, operation: Operation) -> float:
    return 0 if operation.end else 1 - (operation.done_kg or 0) / order.kg(work.stage(operation))


def rests_of(work: BegunWork) -> dict[str, Rest]:
    """For each running operation, by the machine that it began on."""
    running = [(order, each) for order in work.orders.values() for each in order.operations if not each.end]
    free = {machine_id: max(work.as_of, row["available_from"]) for machine_id, row in work.machines.items()}
    rests = {}
    for order, operation in running:
        if rest := _rest_on(work, order, operation, operation.machine_id, work.as_of):
            rests[operation.machine_id] = rest
            free[rest.machine_id] = max(free[rest.machine_id], rest.end or work.as_of)
    cut_off = [(order, each) for order, each in running if each.machine_id not in rests]
    for order, operation in sorted(cut_off, key=lambda pair: pair[0].row["due"] or datetime.max):
        rests[operation.machine_id] = rest = _elsewhere(work, order, operation, free)
        free[rest.machine_id] = rest.end or free[rest.machine_id]
    return rests


def _rest_on(work: BegunWork, order: Order, operation: Operation, machine_id: str, ready: datetime) -> Rest | None:
    seconds = order.seconds(machine_id) * share_left(work, order, operation)
    span = work.uptime.span(machine_id, ready, max(1, math.ceil(seconds - ROUNDING_SECONDS)))
    return Rest("running" if machine_id == operation.machine_id else "resumed", machine_id, *span) if span else None


def _elsewhere(work: BegunWork, order: Order, operation: Operation, free: dict[str, datetime]) -> Rest:
    """On the fitting machine that ends it soonest. Wire drawn in two numbers of components is a last resort."""
    stage = work.stage(operation)
    fitting = (name for name in order.machines(stage) if work.fits(name, order.components, order.spool_type))
    rests = [rest for name in fitting if (rest := _rest_on(work, order, operation, name, free[name]))]
    if not rests:
        return Rest("stranded", operation.machine_id, None, None)
    rest = min(
        rests,
        key=lambda rest: (stage == 1 and order.routings[rest.machine_id].components != order.components, rest.end),
    )
    what = (
        f"is running on {operation.machine_id}, which stops for good; "
        f"the {share_left(work, order, operation):.0%} that is left goes to {rest.machine_id}"
    )
    work.warn(operation, "resumed_elsewhere", "machine_id", what, "Once it runs there, give its row that machine.")
    return rest
