"""Fits new orders into a plan as early as can be, by giving the joint search another goal than the plant's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from ....schemas.settings import Settings
from ....solver.core.just_in_time import delay_drawing
from ....solver.core.measures import cost_of
from ....solver.core.outcome import Outcome
from ....solver.core.plan import Plan, number_lots_by_start
from ....solver.core.problem import NEVER, NO_LIMITS, Records
from ....solver.due_date import plan_by_due_date
from ....solver.joint.clock import Budget
from ....solver.joint.cooling import scale_cooling
from ....solver.joint.preferences import Preferences
from ....solver.joint.replan import Replan
from ....solver.joint.search import Search
from ...solve.forbidden import with_bans
from ...solve.goal import Brief
from ...solve.improve import worker_count
from .around_crews import BookedCrews


class Prices(NamedTuple):
    """In typical steps of the search."""

    hour_sooner: float
    hour_of_delay: float
    delayed_order: float
    changed_order: float
    new_link: float
    day_put_off: float = 0.0
    """For any order, even one with time to spare."""
    keeps_setters: bool = False
    """Whether the crews stay booked as they are. The plan may then end an order later than the search saw."""


# The date comes first, and the rest of the plan changes only for its sake.
AT_ANY_PRICE = Prices(hour_sooner=100, hour_of_delay=1, delayed_order=20, changed_order=5, new_link=0.5)
DELAYING_NOBODY = AT_ANY_PRICE._replace(delayed_order=AT_ANY_PRICE.hour_sooner * 24 * 3650)


def search_earliest(brief: Brief, settings: Settings, orders_before: pl.DataFrame, prices: Prices) -> Outcome:
    """The orders that `orders_before` lacks end first."""
    hurry, budget = Hurry(brief, settings, orders_before), Budget(settings.seconds, settings.iterations)
    return hurry.search(hurry.orders, prices, hurry.start, budget, settings.seed)


class Hurry:
    """In `orders` the new ones are due at once, and each other when it is due or was to end, whichever is later."""

    def __init__(self, brief: Brief, settings: Settings, before: pl.DataFrame) -> None:
        self._planning = planning = brief.planning
        self._settings = settings
        listed = pl.DataFrame({"order_id": planning.order_ids}, {"order_id": str})
        listed = listed.join(before, on="order_id", how="left", maintain_order="left")
        is_new, ends = listed.select(pl.col("end").is_null().alias("is_new"), planning.seconds("end").fill_null(0))
        self.is_new, self.orders = is_new.to_numpy(), planning.problem.orders.copy()
        self.start = brief.carried_on or plan_by_due_date(planning.problem)
        due = self.orders["due"]
        with_margin = np.where(due < NEVER, due - round(settings.safety_hours * 3600), NEVER)
        self.orders["due"] = np.where(self.is_new, 0, np.maximum(with_margin, ends.to_numpy()))

    def search(
        self,
        orders: Records,
        prices: Prices,
        start: Plan,
        budget: Budget,
        seed: int,
        among: Sequence[int] | None = None,
    ) -> Outcome:
        """With those due times and releases. The outcome has the plant's own cost."""
        problem, orders = self._planning.problem, orders.copy()
        crews = BookedCrews(problem, start) if problem.has_crews and prices.keeps_setters else None
        if crews:
            orders["due"] -= crews.waits * ~self.is_new
            start = crews.unstaffed
        step = scale_cooling(problem).hot
        weights = problem.weights._replace(
            late_hours=prices.hour_of_delay * step,
            late_orders=prices.delayed_order * step,
            changed_orders=prices.changed_order * step,
            worst_late_hours=0.0,
        )
        orders["priority"][self.is_new] = prices.hour_sooner / prices.hour_of_delay
        hurried = problem._replace(orders=orders, weights=weights, limits=NO_LIMITS)
        hurried = hurried.without_crews() if crews else hurried
        preferences = Preferences(
            haste_per_day=prices.day_put_off * step, new_link=prices.new_link * step, in_force=start
        )
        search = Search(with_bans(hurried, self._planning.forbidden).problem, preferences, Replan(start))
        found = search.run([start], budget, seed, worker_count(self._settings), orders=among)
        plan = self.released(crews.staffed(found.plan, self.is_new) if crews else found.plan)
        return found._replace(plan=plan, cost=cost_of(problem, plan), trace=())

    def released(self, plan: Plan) -> Plan:
        """The usual step for `just_in_time` would put off an order that has no due date."""
        if not self._settings.just_in_time:
            return plan
        problem = self._planning.problem._replace(orders=self.orders)
        return delay_drawing(problem, number_lots_by_start(plan), round(self._settings.buffer_hours * 3600))
