"""The board's two searches: for a better plan, and for the date of a new order."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

import polars as pl

from ...schemas.edits import NewOrder
from ...schemas.errors import InputError
from ...schemas.results.promises import Answer
from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome, Watch
from ...solver.due_date import plan_by_due_date
from ...solver.joint.clock import Budget
from ...solver.joint.search import Search
from ...sql.runner import Row, Tables
from ...tasks.solve.forbidden import avoiding_forbidden
from ...tasks.solve.goal import Brief
from ...tasks.solve.improve import worker_count
from ...tasks.studies.promise import PROMISES
from ..pipeline.planning import Solve
from ..pipeline.promising import plan_quote
from .look import Frames, rules_of

QUOTE_SECONDS = 5


class Offer(NamedTuple):
    order: NewOrder
    """With the date that is offered as its `due`."""
    promise: Row
    """Its row of `results.promises`."""
    run: Tables


def orders_within(
    tables: Tables, machine_ids: Collection[str], start: datetime | None, end: datetime | None
) -> set[str] | None:
    """Those with work on the machines and in the time that are given. None if nothing is."""
    conditions = [pl.col("machine_id").is_in(list(machine_ids))] * bool(machine_ids)
    conditions += ([pl.col("end") > start] if start else []) + ([pl.col("start") < end] if end else [])
    if not conditions:
        return None
    if (within := tables["results.operations"].filter(conditions)).is_empty():
        raise InputError("Those machines have no work in that time. Choose others, or more days.")
    return set(within["order_id"])


def improving(order_ids: Collection[str] | None, settings: Settings, watch: Watch) -> Solve:
    """From the draft's plan alone. Unlike a replan, it takes even a small gain: the planner has asked for one."""

    def search(brief: Brief, watch: Watch | None) -> Outcome:
        problem, replan = brief.planning.problem, brief.replan and brief.replan._replace(is_nothing_new=False)
        chosen = [number for number, own in enumerate(brief.planning.order_ids) if own in (order_ids or ())]
        return Search(problem, brief.preferences, replan).run(
            [brief.carried_on or plan_by_due_date(problem)],
            Budget(settings.seconds, settings.iterations),
            settings.seed,
            worker_count(settings),
            watch,
            chosen or None,
        )

    return lambda brief: avoiding_forbidden(brief, watch, search)


def quote(before: Tables, order: NewOrder, answer: Answer, settings: Settings) -> Offer:
    own = rules_of(before, settings.model_copy(update={"seconds": QUOTE_SECONDS, "solver": "joint"}))
    run = Frames(plan_quote(before, [order], own, answer))
    if run[PROMISES].is_empty():
        reason = run["results.orders"].filter(order_id=order.order_id)["set_aside_reason"].max()
        raise InputError(f"Order {order.order_id} cannot be made: {reason}.")
    promise = run[PROMISES].row(0, named=True)
    return Offer(NewOrder(**order.model_dump(exclude_unset=True) | {"due": promise["promise_date"]}), promise, run)
