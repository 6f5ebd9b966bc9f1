"""The optional rules. Each has its own stream of random numbers, so that one does not change what another gives."""

import math
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from random import Random

import polars as pl

from .machines import Machine
from .options import PlantOptions
from .orders import Order

CALENDAR_WEEKS = 8
RESTS_ON_SUNDAYS = "L3"
MOST_WIRES_OF_FAMILY = {"rigid": 19, "flexible": 48, "extra-flexible": 1000}
CHANGEOVER_RULES = (
    # attribute, from_value, to_value, hours, cost, stage
    ("tinned", "true", "false", 4.0, 2000, 1),  # The line must be cleaned of tin.
    ("tinned", "false", "true", 2.0, 1000, 1),
    ("tinned", "true", "false", 0.5, 100, 2),
    ("family", None, None, 0.5, 100, 2),  # Another lay length.
    ("family", "extra-flexible", "rigid", 1.0, 200, 2),
    ("order_id", None, None, 0.25, 0, 2),  # The next lot of the same order needs only its spools loaded.
)
LOADING_HOURS = 0.1
BALANCED = """\
# No worse than current_plan.csv on any measure of the scorecard, and then the least cost.
goal = "balanced"
# No customer spool spans two lots.
whole_spools = true
"""
LOT_RULES = """\
# A spool holds the heaviest and the lightest strand: 19 wires in two strands are 10 and 9.
exact_strands = true
# No order runs in more than four lots, unless its weight needs more.
max_lots = 4
# No order is started so soon that it could be finished more than two weeks early.
max_early_days = 14
"""
MACHINES_A_SETTER = {1: 10, 2: 40}
CREW = """\
[[crews]]
location = "{location}"
stage = {stage}
size = {size}
"""
DAY_SETTER = CREW + 'start = "06:00"\nend = "22:00"\n'
TIMELESS = """\
[inputs]
# The synthetic week is the same whenever it is made, so its date is no sign of a stale export.
stale_after_days = 0
"""
SUNDAYS = f"""\
# {RESTS_ON_SUNDAYS} rests from Sunday 06:00 to Monday 06:00. The other locations never stop.
[[shifts]]
location = "{RESTS_ON_SUNDAYS}"
days = ["mon", "tue", "wed", "thu", "fri", "sat"]
start = "06:00"
end = "06:00"
"""


def settings_text(options: PlantOptions, machines: pl.DataFrame) -> str:
    """The plant's settings, in TOML."""
    has_shifts = options.downtime and options.shifts and RESTS_ON_SUNDAYS in machines["location"]
    rules = [BALANCED] * options.balanced + [LOT_RULES] * options.lot_rules
    return "\n".join([*rules, TIMELESS, *[SUNDAYS] * has_shifts, *(_crews(machines) if options.crews else ())])


def _crews(machines: pl.DataFrame) -> Iterator[str]:
    yield "# Each changeover takes a setter. Each crew works around the clock, and has one more setter by day."
    for location, stage, count in machines.group_by("location", "stage").len().sort("location", "stage").rows():
        yield CREW.format(location=location, stage=stage, size=math.ceil(count / MACHINES_A_SETTER[stage]))
        yield DAY_SETTER.format(location=location, stage=stage, size=1)


def switch_on(options: PlantOptions, machines: list[Machine], orders: list[Order]) -> None:
    if options.changeovers:
        _add_changeovers(Random(f"{options.seed} changeovers"), machines)
    if options.changeover_rules:
        _add_families(Random(f"{options.seed} changeover rules"), machines, orders)
    if options.downtime:
        _add_calendar(Random(f"{options.seed} downtime"), machines, options)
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


def _add_families(rng: Random, machines: list[Machine], orders: list[Order]) -> None:
    for order in orders:
        order.family = next(family for family, most in MOST_WIRES_OF_FAMILY.items() if order.wire_count <= most)
    for machine in machines:
        machine.last_tinned = machine.runs_tinned and rng.random() < 0.3
        if machine.stage == 2:
            machine.last_family = rng.choice(list(MOST_WIRES_OF_FAMILY))
            machine.changeover_hours = min(machine.changeover_hours, LOADING_HOURS)


def _add_calendar(rng: Random, machines: list[Machine], options: PlantOptions) -> None:
    morning = datetime.combine(options.as_of.date(), time(6))
    sunday = morning + timedelta(days=6 - morning.weekday())
    sundays = [sunday + timedelta(weeks=week) for week in range(CALENDAR_WEEKS)]
    for machine in machines:
        maintenance = morning + timedelta(days=rng.randrange(1, 15), hours=2)
        machine.stops = [(maintenance, maintenance + timedelta(hours=rng.choice((2, 4, 8))))]
        if machine.location == RESTS_ON_SUNDAYS and not options.shifts:
            machine.stops += [(start, start + timedelta(days=1)) for start in sundays]
        machine.stops.sort()


def _add_releases(rng: Random, orders: list[Order], as_of: datetime) -> None:
    for order in orders:
        days_to_due = (order.due - as_of.date()).days
        if order.route != "bunch" and days_to_due > 2 and rng.random() < 0.2:
            order.release = as_of + timedelta(hours=rng.randrange(1, min(days_to_due * 12, 7 * 24)))
