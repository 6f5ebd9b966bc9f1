"""The steps that find when new orders can be promised. Each answer is a whole run, audited like any other."""

from collections.abc import Sequence
from functools import partial

import polars as pl

from ...schemas.results.promises import Answer
from ...schemas.scenarios import NewOrder, Scenario
from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks.solve.goal import Brief
from ...tasks.solve.tabulate import final_plan
from ...tasks.studies import promise
from ...tasks.studies.scenarios import apply_scenario
from ..runtime.engine import log, task
from .planning import plan_week
from .results import is_interrupted

SEARCHES = {
    "likely": promise.search_likely,
    "delaying_nobody": partial(promise.search_earliest, prices=promise.DELAYING_NOBODY),
    "at_any_price": partial(promise.search_earliest, prices=promise.AT_ANY_PRICE),
}


def plan_quote(
    before: Tables, orders: Sequence[NewOrder], settings: Settings, answer: Answer = "likely"
) -> RunDatabase:
    """The run `before` with `orders`, which have no due date, fitted in. Its `results.promises` have that answer."""
    inputs = apply_scenario(before, Scenario(name="Promise", new_orders=tuple(orders)))
    solve = partial(find_earliest, settings=settings, before=before["results.orders"], answer=answer)
    # The search itself draws just in time.
    run = plan_week(inputs, settings.model_copy(update={"just_in_time": False}), solve=solve)
    run |= promise.tabulate_promises(before, run, [order.order_id for order in orders], [answer])
    return run


def plan_promises(before: Tables, orders: Sequence[NewOrder], settings: Settings) -> dict[Answer, RunDatabase]:
    """The runs that give the three answers, each under the first that it gives. One may give them all."""
    order_ids, plan = [order.order_id for order in orders], partial(plan_quote, before, orders, settings)
    runs: dict[Answer, RunDatabase] = {}
    # This comes first, since a search that may delay an order for a while often finds it another place.
    soonest = plan("at_any_price")
    if promise.delays_between(before, soonest).is_empty():
        runs["delaying_nobody"] = soonest
    elif not is_interrupted(soonest):
        runs["delaying_nobody"] = harmless = plan("delaying_nobody")
        soonest = soonest if promise.is_sooner(soonest, harmless, order_ids) else harmless
    runs["at_any_price"] = soonest
    if not any(map(is_interrupted, runs.values())):
        likely, harmless = plan("likely"), runs["delaying_nobody"]
        is_as_good = _is_one_plan(likely, harmless) or promise.is_sooner(harmless, likely, order_ids, "sales_date")
        runs["likely"] = harmless if is_as_good and promise.harms_nobody(before, harmless) else likely

    named: dict[Answer, RunDatabase] = {}
    for answer, run in runs.items():
        answers: list[Answer] = [each for each, other in runs.items() if other is run]
        if answer == answers[0]:
            run |= promise.tabulate_promises(before, run, order_ids, answers)
            named[answer] = run
    return named


@task(name="Find the earliest date")
def find_earliest(brief: Brief, settings: Settings, before: pl.DataFrame, answer: Answer) -> Outcome:
    outcome = SEARCHES[answer](brief, settings, before)
    log.info(f"Searched for the answer {answer}, with {outcome.iterations:,} moves.")
    return outcome


def _is_one_plan(run: Tables, other: Tables) -> bool:
    return final_plan(run).equals(final_plan(other))
