"""Finds the quote that can be kept: the soonest likely end that leaves every other order its chance and its date."""

import numpy as np
import polars as pl

from ....schemas.settings import Settings
from ....solver.core.measures import DAY, HOUR, cost_of, ends_of
from ....solver.core.outcome import Outcome
from ....solver.core.plan import Plan
from ....solver.core.problem import NEVER, Records
from ....solver.forecast import floor_ends
from ....solver.joint.clock import Budget
from ...solve.carrying_on import on_its_old_times
from ...solve.forecast import luck_keys, running_work
from ...solve.goal import Brief
from .answers import MOST_CHANCE_LOST
from .search import Hurry, Prices

# A day sooner is worth about twenty changed orders, and no lateness at all.
GENTLY = Prices(
    hour_sooner=4, hour_of_delay=1, delayed_order=1e6, changed_order=5, new_link=1, day_put_off=0.5, keeps_setters=True
)
TRIES = 12
MOVES_A_TRY = 50_000
SHARE_USED = 0.7
"""Of an order's room. A search knows only its end, while the work around it matters too."""
FIRST_RETREAT = 3 * HOUR


def search_likely(brief: Brief, settings: Settings, orders_before: pl.DataFrame) -> Outcome:
    """Each try fits the new orders into the plan as it stands, and is played on the sampled floors.

    An order that it harms gets no more room in the next. If one that had none is harmed, the new orders start later.
    The last resort is the plan with the new orders behind all other work.
    """
    hurry, problem = Hurry(brief, settings, orders_before), brief.planning.problem
    start = on_its_old_times(problem, brief.planning.in_force, settings) if brief.planning.in_force else hurry.start
    found = Outcome(hurry.released(start), 0.0, "feasible")
    floors = _Floors(brief, found.plan, hurry.is_new, settings.forecast.likely_chance)
    old_ends, orders = ends_of(problem, found.plan), hurry.orders.copy()
    orders["due"] = np.minimum(orders["due"], old_ends + SHARE_USED * floors.room(found.plan))
    budget = Budget(0, MOVES_A_TRY if settings.iterations is None else min(settings.iterations, MOVES_A_TRY))
    new, moves, retreat = np.flatnonzero(hurry.is_new), 0, FIRST_RETREAT
    # A fifth of the moves go to a new order. Among crews all do, since any other change spreads through the plant.
    picked = new.tolist() if problem.has_crews else [*range(len(orders)), *new.tolist() * (len(orders) // 4)]
    for number in range(TRIES * bool(len(new))):
        tried = hurry.search(orders, GENTLY, start, budget, settings.seed + number, picked)
        moves += tried.iterations
        if tried.status == "interrupted":
            found = found._replace(status=tried.status)
            break
        ends = ends_of(problem, tried.plan)
        is_harmed = (floors.room(tried.plan) < 0) | (~hurry.is_new & (ends > hurry.orders["due"]))
        if not is_harmed.any():
            found = tried
            break
        if (is_harmed & (orders["due"] <= old_ends)).any():
            orders["release"][new], retreat = _starts(tried.plan, new) + retreat, retreat * 3 // 2
            orders["release"][new] = np.minimum(orders["release"][new], _starts(start, new))
        orders["due"][is_harmed] = old_ends[is_harmed]
    return found._replace(cost=cost_of(problem, found.plan), iterations=moves)


class _Floors:
    """The forecast's own samples, and what each old order must keep on them."""

    def __init__(self, brief: Brief, before: Plan, is_new: Records, likely_chance: float) -> None:
        planning = brief.planning
        self._problem, self._is_new = planning.problem, is_new
        self._floor = running_work(planning), brief.noise, luck_keys(planning)
        ends, due = self._sorted_ends(before), planning.problem.orders["due"]
        self._least_on_time = (ends <= due).sum(axis=0) - int(MOST_CHANCE_LOST * len(ends))
        self._likely = int(np.ceil(likely_chance * len(ends)))
        midnight = -(planning.as_of - planning.as_of.replace(hour=0, minute=0, second=0)).seconds
        self._sales_due = np.maximum(ends[self._likely - 1], due)
        self._sales_due += (midnight - self._sales_due) % DAY

    def room(self, plan: Plan) -> Records:
        """By order, how much later it could end and still keep its chance and its date for sales. Negative if not."""
        ends, due = self._sorted_ends(plan), self._problem.orders["due"]
        last_on_time = ends[self._least_on_time.clip(1) - 1, np.arange(len(due))]
        for_the_chance = np.where(self._least_on_time > 0, due - last_on_time, NEVER)
        return np.where(self._is_new, NEVER, np.minimum(for_the_chance, self._sales_due - ends[self._likely - 1]))

    def _sorted_ends(self, plan: Plan) -> Records:
        return np.sort(floor_ends(self._problem, plan, *self._floor)["time"], axis=0)


def _starts(plan: Plan, orders: Records) -> Records:
    return np.array([plan.operations["start"][plan.operations["order"] == order].min() for order in orders])
