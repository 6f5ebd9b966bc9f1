"""Gives back to the second the plan that ends a list of edits. Merely carried on, it could close its gaps."""

import numpy as np
import polars as pl

from ...schemas.edits import Operation, Planned
from ...solver.core.locks import is_pinned
from ...solver.core.plan import Plan, number_lots_by_start, timetable
from ...solver.core.problem import Problem, Records
from ...sql.runner import Tables
from ..in_force.edits import news_of
from ..in_force.framing import OPERATION_KEY
from .goal import Brief

PLACE = ["machine", "order"]


def as_stated(tables: Tables, brief: Brief) -> Brief | None:
    """None if the edits end otherwise, or if that plan lacks work or contradicts a pin."""
    news, planning, plan = news_of(tables), brief.planning, brief.carried_on
    if not (plan and news and isinstance(whole := news[-1], Planned)):
        return None
    schema = tables["clean.current_plan"].select(Operation._fields).schema
    begun = tables["derived.progress"].drop_nulls("start")
    rows = pl.DataFrame(whole.operations, schema, orient="row").join(begun, on=OPERATION_KEY, how="anti")
    rows = rows.select(machine=planning.machine(), order=planning.order(), start=planning.seconds("start"), lot="lot")
    rows, operations = rows.sort(pl.all()), np.sort(plan.operations, order=[*PLACE, "start"])
    if rows[PLACE].rows() != operations[PLACE].tolist():
        return None
    operations["start"] = operations["not_before"] = rows["start"].clip(0)
    stated = number_lots_by_start(Plan(plan.choice, operations[np.lexsort((rows["lot"], rows["start"]))]))
    if _pinned(planning.problem, stated.operations) != _pinned(planning.problem, plan.operations):
        return None
    return brief._replace(carried_on=timetable(planning.problem, stated))


def _pinned(problem: Problem, operations: Records) -> list[tuple[int, int]]:
    return sorted(operations[is_pinned(problem, operations)][PLACE].tolist(), key=lambda place: place[0])
