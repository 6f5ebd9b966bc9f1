"""Works out where and when what is left of each begun operation is done."""

import math
from collections.abc import Set
from datetime import datetime, timedelta
from typing import NamedTuple

import polars as pl

from ....schemas.inputs.machine_time import NO_END
from ....solver.core.rules import ROUNDING_SECONDS
from ...ledger import Operation
from .changeover import Changeovers
from .setters import Setters
from .work import BegunWork, Order


class Rest(NamedTuple):
    """Where and when an operation is finished. It has no times if no machine can, or if the search is to say."""

    state: str
    machine_id: str
    start: datetime | None = None
    end: datetime | None = None
    changeover_end: datetime | None = None
    setter_wait_hours: float | None = None


class Rests:
    """Running work goes first on its machine, and paused work next. The search places a drawing that no lot awaits."""

    def __init__(self, work: BegunWork, rules: pl.DataFrame, setters: Setters, unplanned: Set[str]) -> None:
        self._work, self._unplanned, self._changeovers = work, unplanned, Changeovers(work.machines, rules)
        self._free = {name: max(work.as_of, row["available_from"]) for name, row in work.machines.items()}
        self._setters = setters
        self._rests: dict[Operation, Rest] = {}
        by_due = sorted(work.orders.values(), key=lambda order: order.row["due"] or datetime.max)
        running, paused = (
            [(order, each) for order in by_due for each in order.operations if each.state == state]
            for state in ("running", "paused")
        )
        for order, operation in running:
            if rest := self._on(order, operation, operation.machine_id):
                self._take(order, operation, rest)
        for order, operation in running + paused:
            if self._is_for_the_search(order, operation):
                self._rests[operation] = Rest("paused", operation.machine_id)
            elif operation not in self._rests:
                rest = self._on(order, operation, operation.machine_id) or self._elsewhere(order, operation)
                self._take(order, operation, rest)

    def of(self, operation: Operation) -> Rest:
        finished = Rest("finished", operation.machine_id, operation.first.start, operation.last.end)
        return self._rests.get(operation, finished)

    def _is_for_the_search(self, order: Order, operation: Operation) -> bool:
        machine_id = operation.machine_id
        is_in_service = self._free[machine_id] < NO_END and not self._work.uptime.stops_for_good(machine_id)
        return operation.state == "paused" and not order.begun_lots and is_in_service

    def _take(self, order: Order, operation: Operation, rest: Rest) -> None:
        self._rests[operation] = rest
        if rest.start and rest.changeover_end:
            self._setters.book(rest.machine_id, (rest.start, rest.changeover_end))
        if rest.end:
            self._free[rest.machine_id] = max(self._free[rest.machine_id], rest.end)
            if order.row["order_id"] not in self._unplanned:
                self._changeovers.set_up(rest.machine_id, order)

    def _on(self, order: Order, operation: Operation, machine_id: str) -> Rest | None:
        seconds = max(1, math.ceil(order.seconds(machine_id) * operation.share_left - ROUNDING_SECONDS))
        state, ready = operation.state, self._free[machine_id]
        if state == "paused":
            return self._taken_up(
                order, machine_id, max(ready, self._wire_ready(order, operation, machine_id)), seconds
            )
        if machine_id == operation.machine_id:
            ready = self._work.as_of
        else:
            state = "resumed"
        span = self._work.uptime.span(machine_id, ready, seconds)
        return Rest(state, machine_id, *span) if span else None

    def _taken_up(self, order: Order, machine_id: str, ready: datetime, run_seconds: int) -> Rest | None:
        """After the changeover that paused work needs, which may have to wait for a setter."""
        uptime, changeover = self._work.uptime, self._changeovers.seconds(machine_id, order)
        if not (at_once := uptime.span(machine_id, ready, changeover + run_seconds)):
            return None
        if not (slot := self._setters.first_slot(machine_id, ready, changeover)):
            return Rest("paused", machine_id, *at_once)
        span = uptime.span(machine_id, slot[0], changeover + run_seconds)
        return span and Rest("paused", machine_id, *span, slot[1], (slot[0] - at_once[0]) / timedelta(hours=1))

    def _wire_ready(self, order: Order, operation: Operation, machine_id: str) -> datetime:
        """A paused lot has its spools with it, unless they are still being drawn."""
        work = self._work
        drawing = self._rests.get(order.drawings[0]) if order.drawings and operation in order.begun_lots else None
        if not drawing or not drawing.end:
            return work.as_of
        is_carried = work.machines[drawing.machine_id]["location"] != work.machines[machine_id]["location"]
        return drawing.end + timedelta(seconds=round(work.settings.transport_hours * 3600) * is_carried)

    def _elsewhere(self, order: Order, operation: Operation) -> Rest:
        """On the fitting machine that ends it soonest. Wire drawn in two numbers of components is a last resort."""
        work, components = self._work, order.components
        stage = work.stage(operation.machine_id)
        fitting = (name for name in order.machines(stage) if work.fits(name, components, order.spool_type))
        rests = [rest for name in fitting if (rest := self._on(order, operation, name))]
        if not rests:
            return Rest("stranded", operation.machine_id)
        rest = min(
            rests, key=lambda rest: (stage == 1 and order.routings[rest.machine_id].components != components, rest.end)
        )
        what = (
            f"is {operation.state} on {operation.machine_id}, which stops for good; "
            f"the {operation.share_left:.0%} that is left goes to {rest.machine_id}"
        )
        work.warn(operation.last, "resumed_elsewhere", "machine_id", what, "Once it runs there, give it a row there.")
        return rest
