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
from ...tasks.studies import promise
from ...tasks.studies.scenarios import apply_scenario
from ..runtime.engine import log, task
from .planning import plan_week


def plan_promises(before: Tables, orders: Sequence[NewOrder], settings: Settings) -> dict[Answer, RunDatabase]:
    """The run that delays nobody, and the one at any price if that is sooner. `before` is the run without `orders`."""
    inputs = apply_scenario(before, Scenario(name="Promise", new_orders=tuple(orders)))
    order_ids = [order.order_id for order in orders]

    def plan(may_delay: bool) -> RunDatabase:
        solve = partial(find_earliest, settings=settings, before=before["results.orders"], may_delay=may_delay)
        # The search itself draws just in time, since the usual step would put off an order that has no due date.
        return plan_week(inputs, settings.model_copy(update={"just_in_time": False}), solve=solve)

    def answering(run: RunDatabase, *answers: Answer) -> dict[Answer, RunDatabase]:
        run |= promise.tabulate_promises(before, run, order_ids, answers)
        return {answers[0]: run}

    # This comes first, since a search that may delay an order for a while often finds it another place.
    soonest = plan(may_delay=True)
    if promise.delays_between(before, soonest).is_empty():
        return answering(soonest, "delaying_nobody", "at_any_price")
    if soonest["results.runs"]["status"].item() == "interrupted":
        return answering(soonest, "at_any_price")
    harmless = plan(may_delay=False)
    if not promise.ends_sooner(soonest, harmless, order_ids):
        return answering(harmless, "delaying_nobody", "at_any_price")
    return answering(harmless, "delaying_nobody") | answering(soonest, "at_any_price")


@task(name="Find the earliest date")
def find_earliest(brief: Brief, settings: Settings, before: pl.DataFrame, may_delay: bool) -> Outcome:
    outcome = promise.search_earliest(brief, settings, before, may_delay)
    log.info(f"Searched {'at any price' if may_delay else 'delaying nobody'}, for {outcome.iterations:,} moves.")
    return outcome
