"""Fits new orders into a plan as early as can be, by giving the joint search another goal than the plant's."""

import numpy as np
import polars as pl

from ....schemas.settings import Settings
from ....solver.core.just_in_time import delay_drawing
from ....solver.core.measures import cost_of
from ....solver.core.outcome import Outcome
from ....solver.core.plan import number_lots_by_start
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
from ...solve.problem import Planning

# Prices, in typical steps of the search. The date comes first, and the rest of the plan changes only for its sake.
HOUR_SOONER, HOUR_OF_DELAY, DELAYED_ORDER, CHANGED_ORDER, NEW_LINK = 100, 1, 20, 5, 0.5
BAN = HOUR_SOONER * 24 * 3650


def search_earliest(brief: Brief, settings: Settings, orders_before: pl.DataFrame, may_delay: bool) -> Outcome:
    """The orders that `orders_before` lacks end first. Unless it `may_delay` them, no other gets late or later."""
    problem, step = brief.planning.problem, scale_cooling(brief.planning.problem).hot
    weights = problem.weights._replace(
        late_hours=HOUR_OF_DELAY * step,
        late_orders=(DELAYED_ORDER if may_delay else BAN) * step,
        changed_orders=CHANGED_ORDER * step,
        worst_late_hours=0.0,
    )
    orders = _hurried_orders(brief.planning, orders_before, round(settings.safety_hours * 3600))
    hurried = problem._replace(orders=orders, weights=weights, limits=NO_LIMITS)
    hurried = with_bans(hurried, brief.planning.forbidden).problem
    start = brief.carried_on or plan_by_due_date(problem)
    search = Search(hurried, Preferences(new_link=NEW_LINK * step, in_force=brief.carried_on), Replan(start))
    found = search.run([start], Budget(settings.seconds, settings.iterations), settings.seed, worker_count(settings))
    plan = found.plan
    if settings.just_in_time:
        plan = delay_drawing(hurried, number_lots_by_start(plan), round(settings.buffer_hours * 3600))
    return found._replace(plan=plan, cost=cost_of(problem, plan), trace=())


def _hurried_orders(planning: Planning, before: pl.DataFrame, safety_seconds: int) -> Records:
    """The new orders are due at once, and each other one when it is due or was to end, whichever is later."""
    orders, listed = planning.problem.orders.copy(), pl.DataFrame({"order_id": planning.order_ids}, {"order_id": str})
    listed = listed.join(before, on="order_id", how="left", maintain_order="left")
    is_new, ends = listed.select(pl.col("end").is_null().alias("is_new"), planning.seconds("end").fill_null(0))
    with_margin = np.where(orders["due"] < NEVER, orders["due"] - safety_seconds, NEVER)
    orders["due"] = np.where(is_new.to_numpy(), 0, np.maximum(with_margin, ends.to_numpy()))
    orders["priority"][is_new.to_numpy()] = HOUR_SOONER / HOUR_OF_DELAY
    return orders
