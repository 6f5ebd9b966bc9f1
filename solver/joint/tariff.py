"""What the search pays for a while: the weights with their surcharges, as each order's prices."""

from typing import NamedTuple

import numpy as np

from ..core.measures import DAY, HOUR
from ..core.problem import NEVER, OUT_OF_SERVICE, Problem, Records
from .preferences import Preferences
from .prices import Prices
from .state import JOB, LINK

# An order that ends past this has run into a stop with no end.
LAST_DEADLINE = OUT_OF_SERVICE // 2


class Tariff(NamedTuple):
    problem: Problem
    """With the weights that the search pays."""
    prices: Prices
    jobs: Records
    """With what no move changes."""
    old_links: Records


def make_tariff(problem: Problem, preferences: Preferences, old_links: Records, prices: Prices) -> Tariff:
    """`prices` has what the steering sets. The preferences and the switches are added here."""
    weights, orders, machines = problem.weights, problem.orders, problem.machines
    prices = prices._replace(
        close_call=float(preferences.close_call),
        close_seconds=float(preferences.close_seconds),
        drawing_rate=preferences.drawing_hour / HOUR,
        lot=float(preferences.lot),
        new_link=float(preferences.new_link),
    )
    jobs = _priced_jobs(problem, preferences, prices)
    rows = np.searchsorted(old_links[0], np.arange(len(orders) + 1))
    jobs["first_link"], jobs["end_link"] = rows[:-1], rows[1:]
    links = np.zeros(old_links.shape[1], LINK)
    links["machine"], links["after"] = old_links[1:]
    rates = (prices.finish_rate, prices.worst_late_rate, prices.close_call, len(problem.fixed))
    has_deadline = jobs["deadline"].min(initial=NEVER) < NEVER
    has_own_rates = any(jobs[name].any() for name in ("late_step", "wait_rate", "haste_rate"))
    beyond_lateness = bool(any(rates) or has_deadline or has_own_rates)
    ruled = machines["stage"][machines["end_table"] > machines["first_table"]]
    prices = prices._replace(
        beyond_lateness=beyond_lateness,
        ruled_drawing=bool(1 in ruled or prices.new_link or weights.changeover_hours),
        ruled_bunching=bool(2 in ruled or prices.new_link),
        prices_changes=bool(weights.changed_orders or prices.new_link),
        has_gaps=bool(prices.may_idle or (problem.fixed["lot"] == 0).any()),
    )
    jobs["least_done"] = orders["begun_end"] if beyond_lateness else np.maximum(orders["begun_end"], jobs["due"])
    return Tariff(problem, prices, jobs, links)


def _priced_jobs(problem: Problem, preferences: Preferences, prices: Prices) -> Records:
    weights, limits, orders = problem.weights, problem.limits, problem.orders
    jobs, promise = np.zeros(len(orders), JOB), prices.broken_promise * orders["must_be_on_time"]
    jobs["index"], jobs["promised"], jobs["earliest"] = np.arange(len(orders)), orders["due"], orders["release"]
    jobs["due"] = orders["due"] - preferences.safety_seconds
    jobs["rate"] = weights.late_hours * orders["priority"] / HOUR
    jobs["late_step"], jobs["promise_rate"] = weights.late_orders + promise, promise / DAY
    jobs["wait_rate"] = weights.wip_tonne_days * orders["tonnes"] / DAY
    jobs["haste_rate"] = preferences.haste_per_day / DAY
    last = LAST_DEADLINE if (problem.stops["end"] >= OUT_OF_SERVICE).any() else NEVER
    jobs["deadline"] = np.minimum(orders["due"] + limits.worst_late_hours * HOUR, min(last, limits.finish_days * DAY))
    drawings = problem.fixed[problem.fixed["lot"] == 0]
    np.maximum.at(jobs["earliest"], drawings["order"], drawings["start"])
    return jobs
