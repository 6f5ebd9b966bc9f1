"""All that will happen to a synthetic plant. It is drawn beforehand, so every method meets the same luck."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from random import Random

from wireplan.tasks.samples.synthetic import PlantOptions
from wireplan.tasks.samples.synthetic.machines import Machine, invent_machines
from wireplan.tasks.samples.synthetic.orders import ROUTE_COUNTS, Order, invent_order

START = datetime(2026, 11, 2, 6)
DAY = timedelta(days=1)
RUN_TIME_SPREAD = 0.1
"""The standard deviation of a run time, as a share of the routed one."""
DAYS_BETWEEN_BREAKDOWNS = 40
REPAIR_HOURS = (4, 48)
LEAST_NOTICE = timedelta(days=3)
"""No order is accepted that is due sooner after it arrives."""


@dataclass(frozen=True)
class World:
    seed: int
    machines: dict[str, Machine]
    orders: dict[str, Order]
    arrivals: dict[str, datetime]
    breakdowns: dict[str, list[tuple[datetime, datetime]]]

    def due(self, order_id: str) -> datetime:
        return datetime.combine(self.orders[order_id].due, time()) + DAY

    def pace(self, order_id: str, stage: int, lot: int) -> float:
        """What the routed time of an operation is multiplied by."""
        return max(0.5, Random(f"{self.seed} {order_id} {stage} {lot}").gauss(1, RUN_TIME_SPREAD))


def invent_world(seed: int, scale: float, days: int, load: float) -> World:
    """A week's order book on the first morning. Then `load` times as many orders to draw arrive in each week."""
    rng = Random(seed)
    machines = [machine for stage in (1, 2) for machine in invent_machines(rng, stage, scale, START)]
    book = [(START, route) for route, count in ROUTE_COUNTS.items() for _ in range(max(1, round(count * scale)))]
    to_draw = [route for _, route in book if route != "bunch"]
    for _ in range(round(len(to_draw) * load * (days - 1) / 7)):
        book.append((START + rng.randrange(1, days) * DAY, rng.choice(to_draw)))
    orders, arrivals = {}, {}
    for number, (arrival, route) in enumerate(sorted(book, key=lambda entry: entry[0]), 1):
        order = invent_order(rng, f"O{number:05}", route, machines, PlantOptions(as_of=arrival))
        if arrival > START:
            order.due = max(order.due, (arrival + LEAST_NOTICE).date())
        orders[order.order_id], arrivals[order.order_id] = order, arrival
    breakdowns = defaultdict(list)
    for machine in machines:
        start = START
        while (
            start := start + timedelta(hours=1 + int(rng.expovariate(1 / 24 / DAYS_BETWEEN_BREAKDOWNS)))
        ) < START + days * DAY:
            breakdowns[machine.machine_id].append((start, start := start + timedelta(hours=rng.randint(*REPAIR_HOURS))))
    return World(seed, {machine.machine_id: machine for machine in machines}, orders, arrivals, breakdowns)
