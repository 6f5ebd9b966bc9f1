"""What the search pays for a while: the weights with their surcharges, as each order's prices."""

from typing import NamedTuple

import numpy as np

from ..core.measures import DAY, HOUR, is_reassigned
from ..core.problem import NEVER, NONE, OUT_OF_SERVICE, Problem, Records
from .preferences import Preferences
from .prices import Prices
from .state import JOB, LINK

# An order that ends past this has run into a stop with no end.
LAST_DEADLINE = OUT_OF_SERVICE // 2
NEAR_SHARE = 0.1


class Tariff(NamedTuple):
    problem: Problem
    """With the weights that the search pays."""
    prices: Prices
    jobs: Records
    """With what no move changes."""
    old_links: Records
    choice_costs: Records
    """By combination, what it costs wherever its lots run."""

    def is_like(self, other: "Tariff") -> bool:
        """Whether the same choices are promising under both."""
        pairs = (self.problem.weights, other.problem.weights), (self.jobs["rate"], other.jobs["rate"])
        is_near = all(np.allclose(own, others, rtol=NEAR_SHARE, atol=0) for own, others in pairs)
        return is_near and np.array_equal(self.choice_costs, other.choice_costs)


def make_tariff(problem: Problem, preferences: Preferences, old_links: Records, prices: Prices) -> Tariff:
    """`prices` has what the steering sets. The switches are added here."""
    weights, orders, machines = problem.weights, problem.orders, problem.machines
    jobs = _priced_jobs(problem, preferences, prices)
    rows = np.searchsorted(old_links[0], np.arange(len(orders) + 1))
    jobs["first_link"], jobs["end_link"] = rows[:-1], rows[1:]
    links = np.zeros(old_links.shape[1], LINK)
    links["machine"], links["after"] = old_links[1:]
    rates = (prices.finish_rate, prices.worst_late_rate, len(problem.fixed))
    has_deadline = jobs["deadline"].min(initial=NEVER) < NEVER
    has_own_rates = any(jobs[name].any() for name in ("late_step", "wait_rate", "haste_rate", "risk"))
    beyond_lateness = bool(any(rates) or has_deadline or has_own_rates)
    has_links = jobs["link_price"].any()
    ruled = machines["stage"][machines["end_table"] > machines["first_table"]]
    prices = prices._replace(
        beyond_lateness=beyond_lateness,
        ruled_drawing=bool(1 in ruled or has_links or weights.changeover_hours),
        ruled_bunching=bool(2 in ruled or has_links),
        prices_changes=bool(weights.changed_orders or has_links),
        has_gaps=bool(prices.may_idle or (problem.fixed["lot"] == 0).any()),
    )
    jobs["least_done"] = orders["begun_end"] if beyond_lateness else np.maximum(orders["begun_end"], jobs["due"])
    return Tariff(problem, prices, jobs, links, _choice_costs(problem, preferences, jobs))


def _priced_jobs(problem: Problem, preferences: Preferences, prices: Prices) -> Records:
    weights, limits, orders = problem.weights, problem.limits, problem.orders
    jobs, promise = np.zeros(len(orders), JOB), prices.broken_promise * orders["must_be_on_time"]
    jobs["index"], jobs["promised"], jobs["earliest"] = np.arange(len(orders)), orders["due"], orders["release"]
    jobs["due"] = orders["due"] - preferences.safety_seconds
    jobs["rate"] = weights.late_hours * orders["priority"] / HOUR
    jobs["late_step"], jobs["promise_rate"] = weights.late_orders + promise, promise / DAY
    jobs["wait_rate"] = weights.wip_tonne_days * orders["tonnes"] / DAY
    jobs["haste_rate"] = preferences.haste_per_day / DAY
    jobs["risk"], jobs["risk_since"] = preferences.risk, preferences.risk_since
    jobs["risk_pace"] = 1 / (preferences.risk_until - preferences.risk_since)
    jobs["change_price"], jobs["link_price"] = weights.changed_orders * preferences.change_share, preferences.new_link
    last = LAST_DEADLINE if (problem.stops["end"] >= OUT_OF_SERVICE).any() else NEVER
    jobs["deadline"] = np.minimum(orders["due"] + limits.worst_late_hours * HOUR, min(last, limits.finish_days * DAY))
    jobs["calm_until"] = np.minimum(jobs["due"], jobs["deadline"]).clip(max=prices.finish_line)
    jobs["calm_until"] = np.minimum(jobs["calm_until"], np.where(jobs["risk"] > 0, jobs["risk_since"], NEVER))
    drawings = problem.fixed[problem.fixed["lot"] == 0]
    np.maximum.at(jobs["earliest"], drawings["order"], drawings["start"])
    return jobs


def _choice_costs(problem: Problem, preferences: Preferences, jobs: Records) -> Records:
    combinations = problem.combinations
    fields = ("machine_in_force", "combination_in_force")  # Whole rows would be too large for millions of combinations.
    orders = {name: problem.orders[name][combinations["order"]] for name in fields}
    in_force = orders["combination_in_force"]
    is_change = (in_force != NONE) & (in_force != np.arange(len(combinations)))
    reassigning = problem.weights.reassignment * is_reassigned(orders, combinations)
    return preferences.choice + reassigning + jobs["change_price"][combinations["order"]] * is_change
