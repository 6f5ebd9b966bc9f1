"""The plan that stands in for the ERP's: by due date, in the fewest lots, wherever the work would end soonest."""

import math
from datetime import datetime, timedelta
from typing import NamedTuple

from .machines import Machine
from .orders import Order, Routing


class Operation(NamedTuple):
    order_id: str
    stage: int
    lot: int
    machine_id: str
    start: datetime
    end: datetime
    spool_type: str | None


class _Floor:
    """When each machine is next free, and the diameter that it is then set up for."""

    def __init__(self, machines: list[Machine]) -> None:
        self.free = {machine.machine_id: machine.available_from for machine in machines}
        self.diameter_mm = {machine.machine_id: machine.diameter_mm for machine in machines}

    def book(
        self, order: Order, routings: list[Routing], ready: datetime, lots: int
    ) -> tuple[Machine, datetime, datetime]:
        """Give one lot to the machine that would end it soonest, and return that machine, the start and the end."""
        offers = [self._offer(order, routing, ready, lots) for routing in routings]
        machine, start, end = min(offers, key=lambda offer: offer[2])
        self.free[machine.machine_id], self.diameter_mm[machine.machine_id] = end, order.diameter_mm
        return machine, start, end

    def _offer(self, order: Order, routing: Routing, ready: datetime, lots: int) -> tuple[Machine, datetime, datetime]:
        machine, hours = routing.machine, routing.hours / lots
        step_mm = abs(order.diameter_mm - (self.diameter_mm[machine.machine_id] or order.diameter_mm))
        if step_mm or machine.stage == 2:
            hours += machine.changeover_hours + machine.changeover_hours_per_mm * step_mm
        start = max(ready, self.free[machine.machine_id])
        end = start + timedelta(seconds=math.ceil(hours * 3600))
        paused_until = start
        for down, up in machine.stops:
            if down < end and up > paused_until:
                end += up - max(down, paused_until)
                start, paused_until = up if down <= start else start, up
        return machine, start, end


def plan_by_due_date(orders: list[Order], machines: list[Machine], as_of: datetime) -> list[Operation]:
    floor, plan = _Floor(machines), []
    for order in sorted(orders, key=lambda order: order.due):
        ready, split = order.release or as_of, order.stock
        if order.drawing:
            splits = {routing.machine.machine_id: order.fewest_lots(routing) for routing in order.drawing}
            usable = [routing for routing in order.drawing if splits[routing.machine.machine_id] or not order.bunching]
            machine, start, ready = floor.book(order, usable, ready, 1)
            split = splits[machine.machine_id]
            plan.append(Operation(order.order_id, 1, 1, machine.machine_id, start, ready, split and split.spool_type))
        if split:
            lots = [floor.book(order, split.bunchers, ready, split.lots) for _ in range(split.lots)]
            for lot, (machine, start, end) in enumerate(sorted(lots, key=lambda booking: booking[1]), 1):
                plan.append(Operation(order.order_id, 2, lot, machine.machine_id, start, end, split.spool_type))
    return plan
