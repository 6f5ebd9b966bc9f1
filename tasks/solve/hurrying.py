"""Gets an order on time that has become urgent, before the search and at the least harm to the plan in force.

Left to itself, the search would keep a promise by the first plan that does, and would not try for a new due date at
all: no single move pays for it.
"""

import numpy as np

from ...schemas.edits import CellEdit, Edit, Placing, Split, TakeBack
from ...schemas.measures import CHANGED_ORDER_IN_A_REPLAN
from ...schemas.settings import Settings
from ...solver.core.measures import ends_of
from ...solver.core.plan import Plan
from ...solver.core.problem import Problem, Records
from ...solver.joint.clock import Budget
from ...solver.joint.judge import Judge
from ...solver.joint.replan import Replan
from ...solver.joint.search import Search
from ...solver.joint.waits import moved_up_where_it_pays
from ...sql.runner import Tables
from ..in_force.edits import news_of
from .forbidden import with_bans
from .goal import Brief, is_replan

MOVES_TO_HURRY, MOVES_TO_EASE = 10_000, 30_000


def hurried(tables: Tables, brief: Brief, settings: Settings) -> Brief:
    """The brief with its urgent orders worked in, and with a search that knows that there is news."""
    if brief.carried_on is None or not is_replan(tables):
        return brief
    news, planning, plan = news_of(tables), brief.planning, brief.carried_on
    problem = with_bans(planning.problem, planning.forbidden).problem
    named = {order_id for edit in news if (order_id := _made_urgent(edit))}
    will_search = settings.iterations != 0
    is_late = ends_of(problem, plan) > problem.orders["due"]
    is_named = is_late & np.array([order_id in named for order_id in planning.order_ids], bool)
    is_urgent = is_named | (is_late & problem.orders["must_be_on_time"] & will_search)
    judge, replan = Judge(problem, brief.preferences), brief.replan
    if replan and (is_named.any() or any(isinstance(edit, Split) or not isinstance(edit, CellEdit) for edit in news)):
        plan = moved_up_where_it_pays(problem, judge, judge(plan)).plan if replan.is_nothing_new else plan
        replan = Replan(plan)
    if is_urgent.any() and settings.solver == "joint":
        ways = map(judge, [plan, *_ways_to_hurry(problem, brief, plan, is_urgent, settings.seed)])
        # With no search to follow, a limit that is passed is the edit's price, and the planner's to judge.
        plan = min(ways, key=lambda way: way.rank._replace(excess=way.rank.excess * will_search)).plan
    return brief._replace(carried_on=plan, replan=replan)


def _made_urgent(edit: Edit) -> str | None:
    """An order that the planner has put in a place stays there, even if that makes it late."""
    is_of_a_place = isinstance(edit, Placing | Split) or (isinstance(edit, TakeBack) and edit.of == "run_next")
    return None if is_of_a_place else getattr(edit, "order_id", None)


def _ways_to_hurry(problem: Problem, brief: Brief, plan: Plan, is_urgent: Records, seed: int) -> list[Plan]:
    """With the urgent orders on time at any price, and then with those that they delayed placed anew."""
    orders = problem.orders.copy()
    orders["must_be_on_time"] |= is_urgent
    weights = problem.weights._replace(changed_orders=problem.weights.changed_orders or CHANGED_ORDER_IN_A_REPLAN)
    promised = problem._replace(orders=orders, weights=weights)
    search = Search(promised, brief.preferences._replace(buffer_seconds=0.0))

    def searched(start: Plan, is_chosen: Records, moves: int) -> Plan:
        return search.run([start], Budget(0, moves), seed, 1, orders=np.flatnonzero(is_chosen).tolist()).plan

    forced = searched(plan, is_urgent, MOVES_TO_HURRY)
    is_hurt = ends_of(problem, forced) > np.maximum(ends_of(problem, plan), orders["due"])
    return [forced, searched(forced, is_urgent | is_hurt, MOVES_TO_EASE)]
