"""The steps that find when new orders can be promised. Each answer is a whole run, audited like any other."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from functools import partial

import polars as pl

from ...schemas.edits import NewOrder
from ...schemas.results.promises import Answer
from ...schemas.scenarios import Scenario
from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome
from ...solver.due_date import plan_by_due_date
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks.in_force.edits import as_table, edits_of, with_edits
from ...tasks.in_force.from_run import inputs_of
from ...tasks.solve.carrying_on import on_its_very_times
from ...tasks.solve.goal import Brief
from ...tasks.solve.tabulate import final_plan
from ...tasks.studies import promise
from ...tasks.studies.scenarios import apply_scenario
from ..runtime.engine import log, task
from .planning import plan_week, unimproved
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
        is_as_good = is_one_plan(likely, harmless) or promise.is_sooner(harmless, likely, order_ids, "sales_date")
        runs["likely"] = harmless if is_as_good and promise.harms_nobody(before, harmless) else likely
        # Among crews, which tie all machines together, its careful search can beat the others at their own aims.
        if promise.delays_between(before, likely).is_empty():
            runs |= {
                answer: likely
                for answer, run in runs.items()
                if promise.is_sooner(likely, run, order_ids) and answer != "likely"
            }

    named: dict[Answer, RunDatabase] = {}
    for answer, run in runs.items():
        answers: list[Answer] = [each for each, other in runs.items() if other is run]
        if answer == answers[0]:
            run |= promise.tabulate_promises(before, run, order_ids, answers)
            named[answer] = run
    return named


def with_promised_dates(quote: Tables, settings: Settings) -> RunDatabase:
    """The quote's plan measured anew, with each new order due on its latest date there, which is the likely one."""
    dates = dict(quote[promise.PROMISES].sort("promise_date").select("order_id", "promise_date").rows())
    edits = [
        edit.model_copy(update={"due": datetime.combine(dates[edit.order_id] + timedelta(days=1), time())})
        if isinstance(edit, NewOrder) and edit.order_id in dates
        else edit
        for edit in edits_of(quote)
    ]
    inputs = {**inputs_of(quote), "in_force.edits": as_table(edits, quote["clean.snapshot"]["as_of"].item())}
    inputs |= with_edits(inputs)
    unsearched = settings.model_copy(update={"just_in_time": False, "seconds": 0, "iterations": 0})
    return plan_week(inputs, unsearched, solve=_to_the_second)


def _to_the_second(brief: Brief) -> Outcome:
    problem, in_force = brief.planning.problem, brief.planning.in_force
    plan = on_its_very_times(problem, in_force) if in_force else plan_by_due_date(problem)
    return unimproved(brief, plan)


@task(name="Find the earliest date")
def find_earliest(brief: Brief, settings: Settings, before: pl.DataFrame, answer: Answer) -> Outcome:
    outcome = SEARCHES[answer](brief, settings, before)
    log.info(f"Searched for the answer {answer}, with {outcome.iterations:,} moves.")
    return outcome


def is_one_plan(run: Tables, other: Tables) -> bool:
    ours, theirs = (final_plan(each).drop("lot").sort("machine_id", "start", "order_id") for each in (run, other))
    return ours.equals(theirs)
