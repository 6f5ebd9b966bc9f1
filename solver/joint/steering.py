"""Holds the limits by surcharges on the weights, which rise while a measure is past its limit and fall while not."""

from collections.abc import Sequence

import numpy as np

from ..core.measures import DAY, HOUR
from ..core.problem import NEVER, NONE, ByMeasure, Problem, Records
from .crew_load import CrewLoad
from .judge import Judged, excess_shares
from .preferences import Preferences
from .prices import Prices
from .tariff import Tariff, make_tariff

# As shares of a limit: how far below it the search aims, and how far above it a plan may be while at its hottest.
MARGIN, ROOM_WHILE_HOT = 0.01, 0.1
GAIN = 0.8
# The most by which a surcharged weight changes in one step, as a logarithm.
STEEPEST_FALL, STEEPEST_RISE, LEAST_RISE = -0.15, 0.4, 0.08
MOST_SURCHARGE = 1e4
PUSH_FADING = 0.87
MAXIMA = ("worst_late_hours", "finish_days")
IS_MAXIMUM = np.isin(ByMeasure._fields, MAXIMA)
IS_CHANGING = np.isin(ByMeasure._fields, "changeover_hours")
# How many orders pay for a maximum: one in this many, from the top.
ORDERS_PER_PAYER = 200
# In typical steps of the search.
BROKEN_PROMISE, DEADLINE_HOUR = 2000, 5
# When plans of one cost are told apart, the weights grow by this, and the things preferred are priced in typical steps.
TIE_SCALE = 1e4
LOT_AT_A_TIE, TONNE_DAY_AT_A_TIE, ORDER_DAY_AT_A_TIE = 2e-2, 2e-3, 2e-4


class Steering:
    def __init__(
        self, problem: Problem, preferences: Preferences, old_links: Records, step: float, push: float, seed: int
    ) -> None:
        """`step` is about what one move changes the cost by. New orders' lateness first counts `push` times over."""
        self._problem, self._preferences, self._old_links, self._step = problem, preferences, old_links, step
        self._random = np.random.default_rng(seed)
        self._surcharges = np.zeros(len(ByMeasure._fields))
        self._push = push
        self._crews = CrewLoad(problem, preferences) if problem.has_crews else None
        waiting_counts = problem.weights.wip_tonne_days > 0 or problem.limits.wip_tonne_days < np.inf
        self._prices = Prices(
            may_idle=bool(waiting_counts and problem.orders["tonnes"].any()),
            deadline_rate=DEADLINE_HOUR * step / HOUR,
            broken_promise=BROKEN_PROMISE * float(step),
        )

    @property
    def adapts(self) -> bool:
        problem = self._problem
        has_aims = np.isfinite(problem.limits).any() or np.array(problem.weights)[IS_MAXIMUM].any()
        return bool(has_aims or self._push > 1 or self._crews)

    def tariff(self) -> Tariff:
        return self._tariff(self._weights(), self._preferences, self._prices)

    def tariff_for_ties(self) -> Tariff:
        """Among plans of one cost: fewer lots, then less waiting, then earlier ends."""
        weights, preferences = ByMeasure._make(TIE_SCALE * self._weights()), self._preferences.times(TIE_SCALE)
        weights = weights._replace(wip_tonne_days=weights.wip_tonne_days + TONNE_DAY_AT_A_TIE * self._step)
        preferences = preferences._replace(
            choice=preferences.choice + LOT_AT_A_TIE * self._step * self._problem.combinations["lots"],
            haste_per_day=preferences.haste_per_day + ORDER_DAY_AT_A_TIE * self._step,
        )
        return self._tariff(weights, preferences, self._prices.times(TIE_SCALE))

    def adapt(self, plans: Sequence[Judged], heat: float, stride: float) -> None:
        """Follow the workers' current plans. While `heat` is near 1 they are rough, and get room above the limits.

        `stride` lengthens the steps of a search that has time for few.
        """
        problem = self._problem
        weights, amounts = np.array(problem.weights), np.array([each.amounts for each in plans]).mean(axis=0)
        # A surcharge grows by factors. Starting from a weight that would just be felt, it can leave 0.
        sizes = np.maximum(amounts, problem.limits)
        unit = np.maximum(weights, max(0.02 * plans[0].rank.cost, self._step) / np.where(sizes > 0, sizes, np.inf))
        raised = (self._surcharges + unit) * np.exp(stride * _steps(amounts, problem.limits, heat))
        self._surcharges = np.clip(raised - unit, 0, MOST_SURCHARGE * unit)
        self._push = max(1.0, self._push * PUSH_FADING ** (stride**2))
        if any(excess_shares(problem, each.amounts)[IS_MAXIMUM].any() for each in plans):
            rate = min(1.2**stride * self._prices.deadline_rate, MOST_SURCHARGE * self._step / HOUR)
            self._prices = self._prices._replace(deadline_rate=rate)
        if self._crews:
            self._crews.follow(plans, stride)
        self._follow_maxima(min(plans, key=lambda each: each.rank))

    def begin_at(self, start: Judged) -> None:
        if self._crews:
            self._crews.follow([start], np.inf)
        self._follow_maxima(start)

    def _follow_maxima(self, plan: Judged) -> None:
        problem = self._problem
        finish_line, finish_rate = self._line(plan.ends, problem.weights.finish_days / DAY)
        worst_line, worst_rate = self._line(plan.ends - problem.orders["due"], problem.weights.worst_late_hours / HOUR)
        self._prices = self._prices._replace(
            finish_line=finish_line, finish_rate=finish_rate, worst_late_line=worst_line, worst_late_rate=worst_rate
        )

    def _line(self, seconds: Records, rate: float) -> tuple[int, float]:
        """A line a little under the largest few of `seconds`, and the rate at which those above it share the price."""
        if not rate:
            return NEVER, 0.0
        top = np.sort(seconds)[-1 - len(seconds) // ORDERS_PER_PAYER]
        line = max(0, int(top * (1 - self._random.random() ** 2 / np.sqrt(len(seconds)))))
        return line, rate / max(1, int((seconds > line).sum()))

    def _weights(self) -> Records:
        return self._problem.weights + self._surcharges + IS_CHANGING * (self._crews.hour_price if self._crews else 0)

    def _tariff(self, weights: Records, preferences: Preferences, prices: Prices) -> Tariff:
        orders = self._problem.orders.copy()
        orders["priority"][orders["combination_in_force"] == NONE] *= self._push
        problem = self._problem._replace(orders=orders, weights=ByMeasure._make(map(float, weights)))
        problem = self._crews.as_the_moves_see(problem) if self._crews else problem
        return make_tariff(problem, preferences, self._old_links, prices)


def _steps(amounts: Records, figures: ByMeasure, heat: float) -> Records:
    """By how much each weight should rise, as a logarithm, to bring the amounts down to the figures."""
    is_steered = np.isfinite(figures) & ~IS_MAXIMUM
    most = np.where(is_steered, figures, amounts)
    over = (amounts - most * (1 + ROOM_WHILE_HOT * heat - MARGIN)) / np.maximum(most, 1e-3 * amounts + 1e-9)
    return is_steered * np.clip(GAIN * over + LEAST_RISE * (over > MARGIN), STEEPEST_FALL, STEEPEST_RISE)
