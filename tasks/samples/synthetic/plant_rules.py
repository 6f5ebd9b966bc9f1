"""The optional rules. Each has its own stream of random numbers, so that one does not change what another gives."""

from datetime import datetime, time, timedelta
from random import Random

from .machines import Machine
from .options import PlantOptions
from .orders import Order

CALENDAR_WEEKS = 8
RESTS_ON_SUNDAYS = "L3"


def switch_on(options: PlantOptions, machines: list[Machine], orders: list[Order]) -> None:
    if options.changeovers:
        _add_changeovers(Random(f"{options.seed} changeovers"), machines)
    if options.downtime:
        _add_calendar(Random(f"{options.seed} downtime"), machines, options.as_of)
    if options.releases:
        _add_releases(Random(f"{options.seed} releases"), orders, options.as_of)
    if options.priorities:
        rng = Random(f"{options.seed} priorities")
        for order in orders:
            order.priority = rng.choices((1, 2, 5), (16, 3, 1))[0]


def _add_changeovers(rng: Random, machines: list[Machine]) -> None:
    for machine in machines:
        machine.changeover_hours = rng.choice((0.25, 0.5, 0.75))
        if machine.stage == 1:
            machine.changeover_hours_per_mm = rng.choice((4, 6, 8))


def _add_calendar(rng: Random, machines: list[Machine], as_of: datetime) -> None:
    morning = datetime.combine(as_of.date(), time(6))
    sunday = morning + timedelta(days=6 - as_of.weekday())
    sundays = [sunday + timedelta(weeks=week) for week in range(CALENDAR_WEEKS)]
    for machine in machines:
        maintenance = morning + timedelta(days=rng.randrange(1, 15), hours=2)
        machine.stops = [(maintenance, maintenance + timedelta(hours=rng.choice((2, 4, 8))))]
        if machine.location == RESTS_ON_SUNDAYS:
            machine.stops += [(start, start + timedelta(days=1)) for start in sundays]
        machine.stops.sort()


def _add_releases(rng: Random, orders: list[Order], as_of: datetime) -> None:
    for order in orders:
        days_to_due = (order.due - as_of.date()).days
        if order.route != "bunch" and days_to_due > 2 and rng.random() < 0.2:
            order.release = as_of + timedelta(hours=rng.randrange(1, min(days_to_due * 12, 7 * 24)))
