"""The invented order book, with run times that follow from wire mass and line speed."""

import math
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from random import Random
from typing import NamedTuple

from .machines import DIAMETER_BANDS_MM, SPOOL_TYPES, Machine
from .options import PlantOptions

ROUTE_COUNTS = {"both": 611, "draw": 62, "bunch": 136}  # thesis, Table 6.1, set 3
SPECIAL_SHARE = 0.16
"""Of the orders, those that are approved on only a few of the machines that could run them."""
COPPER_G_PER_M_MM2 = 8.89
DIAMETERS_MM = {0.1: 2, 0.12: 1, 0.15: 5, 0.16: 3, 0.18: 4, 0.195: 5, 0.2: 12, 0.21: 4, 0.23: 4, 0.245: 7, 0.25: 15}
DIAMETERS_MM |= {0.26: 6, 0.285: 4, 0.3: 10, 0.315: 4, 0.35: 3, 0.38: 3, 0.4: 5, 0.45: 2, 0.5: 1}
WIRE_COUNTS = {7: 15, 12: 5, 14: 2, 16: 8, 19: 23, 24: 5, 28: 3, 30: 8, 32: 5, 37: 4, 42: 4, 48: 4, 50: 3, 56: 5}
WIRE_COUNTS |= {72: 2, 84: 3, 120: 1}
CUSTOMER_SPOOLS_KG = (50, 100, 150, 200, 300, 400, 500, 750, 1000)
CUSTOMERS = [
    f"{place} {trade}"
    for place in ("Akdeniz", "Boğaz", "Çınar", "Doruk", "Meriç", "Poyraz", "Toros", "Yıldız")
    for trade in ("Kablo", "Elektrik", "Otomotiv")
]


class Routing(NamedTuple):
    machine: Machine
    hours: float
    components: int | None


class Split(NamedTuple):
    """A way to carry an order to bunching."""

    components: int
    lots: int
    spool_type: str
    bunchers: list[Routing]


@dataclass
class Order:
    order_id: str
    route: str
    wire_count: int
    diameter_mm: float
    tinned: bool
    spool_count: int
    spool_kg: int
    due: date
    customer: str
    release: datetime | None = None
    priority: int = 1
    family: str | None = None
    wip_location: str | None = None
    stock: Split | None = None
    drawing: list[Routing] = field(default_factory=list)
    bunching: list[Routing] = field(default_factory=list)

    def fewest_lots(self, drawing: Routing, whole_spools: bool, exact_strands: bool = False) -> Split | None:
        """The split into the fewest lots after drawing on a machine, if there is any."""
        components = drawing.components or 1
        wires = self.wire_count / components if exact_strands else 1
        for lots in range(1, self.spool_count + 1):
            if whole_spools and self.spool_count % lots:
                continue
            kg = self.spool_count * self.spool_kg / components / lots
            lightest, heaviest = kg * math.floor(wires) / wires, kg * math.ceil(wires) / wires
            for spool_type in drawing.machine.spool_types:
                if SPOOL_TYPES[spool_type][0] <= lightest <= heaviest <= SPOOL_TYPES[spool_type][1] and (
                    bunchers := [routing for routing in self.bunching if _fits(routing.machine, components, spool_type)]
                ):
                    return Split(components, lots, spool_type, bunchers)
        return None


def invent_order(rng: Random, order_id: str, route: str, machines: list[Machine], options: PlantOptions) -> Order:
    """An order that `machines` can make. Those that they cannot are drawn again, as a plant would not accept them."""
    while True:
        order = _enquiry(rng, order_id, route, options)
        for routing in _routings(order, machines, exact=options.rates):
            (order.drawing if routing.machine.stage == 1 else order.bunching).append(routing)
        if rng.random() < SPECIAL_SHARE:
            order.drawing = rng.sample(order.drawing, min(rng.randint(1, 4), len(order.drawing)))
            order.bunching = rng.sample(order.bunching, min(rng.randint(3, 25), len(order.bunching)))
        if route == "draw" and order.drawing:
            order.bunching = []
            return order
        for drawing in rng.sample(order.drawing, len(order.drawing)):
            if split := order.fewest_lots(drawing, whole_spools=options.balanced):
                if route == "bunch":
                    order.stock, order.wip_location, order.drawing = split, drawing.machine.location, []
                return order


def with_exact_strands(order: Order, machines: list[Machine], options: PlantOptions) -> Order:
    """The order, or another in its place if no spool holds its strands. The rest of the week stays as it is."""
    rng = Random(f"{options.seed} {order.order_id}")
    while order.route == "both" and not any(order.fewest_lots(each, options.balanced, True) for each in order.drawing):
        order = invent_order(rng, order.order_id, order.route, machines, options)
    return order


def _enquiry(rng: Random, order_id: str, route: str, options: PlantOptions) -> Order:
    diameter_mm = rng.choices(list(DIAMETERS_MM), list(DIAMETERS_MM.values()))[0]
    wire_count = rng.choices(list(WIRE_COUNTS), list(WIRE_COUNTS.values()))[0]
    # Heavier strand is sold on heavier spools.
    usual_kg = 230 * (wire_count * diameter_mm**2) ** 0.55 * rng.lognormvariate(0, 0.35)
    # Stock is further along, and so due sooner. A few orders are overdue already.
    days = rng.gammavariate(1.6, 6 if route == "bunch" else 10.5) - 1.2
    return Order(
        order_id=order_id,
        route=route,
        wire_count=wire_count,
        diameter_mm=diameter_mm,
        tinned=rng.random() < 0.25,
        spool_count=min(math.ceil(rng.gammavariate(1.8, 3)), 24),
        spool_kg=min(CUSTOMER_SPOOLS_KG, key=lambda kg: abs(kg - usual_kg)),
        due=(options.as_of + timedelta(days=days * options.due_factor)).date(),
        customer=rng.choice(CUSTOMERS),
    )


def _routings(order: Order, machines: list[Machine], exact: bool) -> list[Routing]:
    """An ERP keeps hours to two decimals; hours that wireplan will work out from rates are `exact`."""
    band = next(index for index, (_, largest) in enumerate(DIAMETER_BANDS_MM) if order.diameter_mm <= largest)
    section_mm2 = order.wire_count * math.pi / 4 * order.diameter_mm**2
    metres = order.spool_count * order.spool_kg * 1000 / (COPPER_G_PER_M_MM2 * section_mm2)
    routings = []
    for machine in machines:
        too_many_wires = machine.max_wires and order.wire_count > machine.max_wires
        if band in machine.bands and (machine.runs_tinned or not order.tinned) and not too_many_wires:
            components = math.ceil(order.wire_count / machine.channels) if machine.channels else None
            hours = metres * (components or 1) / machine.metres_per_minute(band, order.tinned, machine.mode) / 60
            routings.append(Routing(machine, hours if exact else max(round(hours, 2), 0.01), components))
    return routings


def _fits(buncher: Machine, components: int, spool_type: str) -> bool:
    rollers = (buncher.rollers or 0) + (buncher.portable_rollers or 0)
    return spool_type in buncher.spool_types and components <= rollers
