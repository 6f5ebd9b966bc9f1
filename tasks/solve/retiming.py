"""Reads a plan that others have timed as decisions (which machine runs what, in which order), and times those anew."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from ...schemas.settings import Settings
from ...solver.core.measures import amounts_of
from ...solver.core.plan import OPERATION, Plan
from ...solver.core.problem import NONE, Problem, Record
from ...solver.due_date import carry_on
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ..in_force.spent_lots import without_spent_lots
from .problem import Planning, frame_problem
from .tabulate import plan_frame

UNKNOWN = -2
"""The number of a spool type that is named, but that no order can travel on."""


class Retimed(NamedTuple):
    plan: pl.DataFrame
    amounts: dict[str, float]
    added_orders: int
    """Those that it lacked or put where the rules forbid, which the due-date rule has placed."""
    all_orders: int
    decisions: Plan | None
    """As `Planning.in_force` has them. None if the problem has locks, which they may contradict."""

    @property
    def is_mostly_added(self) -> bool:
        return 2 * self.added_orders > self.all_orders


class _Row(NamedTuple):
    """An operation that is still to do, in the problem's numbers."""

    order: int
    stage: int
    machine: int
    spool_type: int
    start: int
    position: int


def retime(tables: RunDatabase, planning: Planning, plan: pl.DataFrame, settings: Settings) -> Retimed:
    """Each operation starts as soon as the rules allow, and not before its own `start`. Locks bind only later plans."""
    if has_locks := bool(len(planning.problem.pins) or len(planning.problem.fixed)):
        planning = frame_problem(tables, settings, with_locks=False)
    problem = planning.problem
    decisions = _decisions(problem, _rows_to_do(tables, planning, plan))
    held_back = decisions.operations.copy()
    held_back["not_before"] = held_back["start"].clip(0)
    timed = carry_on(problem, Plan(decisions.choice, held_back))
    # `carry_on` also places anew the orders that a machine would go out of service under.
    added = {order for order, _ in _places(timed) ^ _places(decisions)}
    amounts = amounts_of(problem, timed)._asdict()
    return Retimed(
        plan_frame(planning, timed), amounts, len(added), len(problem.orders), None if has_locks else decisions
    )


def _places(plan: Plan) -> set[tuple[int, int]]:
    return set(plan.operations[["order", "machine"]].tolist())


def _rows_to_do(tables: Tables, planning: Planning, plan: pl.DataFrame) -> list[_Row]:
    """By start and then by row, without those that the floor has begun."""
    scratch = RunDatabase({name: tables[name] for name in ("clean.orders", "derived.begun_orders", "derived.progress")})
    # As in the audit, the machine decides the stage. A row on an unknown machine stays, and its order cannot.
    stages = tables["clean.machines"]["machine_id", "stage"]
    plan = plan.drop("stage").join(stages, on="machine_id", how="left", maintain_order="left")
    plan = plan.with_columns(pl.col("stage").fill_null(2), line=pl.int_range(pl.len()))
    plan = plan.with_columns(lot=pl.struct("start", "line").rank("ordinal").over("order_id", "stage").cast(pl.Int64))
    plan = without_spent_lots(plan, tables, "clean.progress").with_columns(pinned=False, fixed_start=False)
    scratch["clean.current_plan"] = plan.select(tables["clean.current_plan"].columns)
    scratch.build(["derived.remaining_plan"])
    lots_left = tables["derived.begun_orders"]["order_id", "lots_left"]
    rows = _after_release(scratch["derived.remaining_plan"], tables["derived.releases"])
    rows = rows.join(lots_left, on="order_id", how="left").sort("start", "line")
    # Where a row stands for several lots, it is not spent by the one that is running.
    is_to_do, is_running, is_lot = pl.col("fate") == "to_do", pl.col("fate") == "running", pl.col("stage") == 2
    is_needed = ((is_to_do.sum() + is_running.cum_sum()) <= pl.col("lots_left")).over("order_id", "stage")
    rows = rows.filter(is_to_do | (is_lot & is_running & is_needed))
    named = pl.when(pl.col("spool_type").is_not_null()).then(planning.spool_type().replace(NONE, UNKNOWN))
    numbered = rows.select(
        order=planning.order(),
        stage="stage",
        machine=planning.machine(),
        spool_type=named.fill_null(NONE),
        start=planning.seconds("start"),
        position=pl.int_range(pl.len()),
    )
    return [_Row(*row) for row in numbered.filter(pl.col("order") != NONE).iter_rows()]


def _after_release(rows: pl.DataFrame, releases: pl.DataFrame) -> pl.DataFrame:
    """An order that `max_early_days` holds back moves down its machines' lists, and so holds up no other."""
    too_soon = (pl.col("release") - pl.col("start").min().over("order_id")).dt.total_seconds().clip(0).fill_null(0)
    joined = rows.join(releases, on="order_id", how="left")
    return joined.with_columns(pl.col("start") + pl.duration(seconds=too_soon)).drop("release")


def _decisions(problem: Problem, rows: list[_Row]) -> Plan:
    """The orders that can run as the rows say, with their stated starts. The others' choice is NONE."""
    by_order: dict[int, list[_Row]] = {}
    for row in rows:
        by_order.setdefault(row.order, []).append(row)
    choice, operations = np.full(len(problem.orders), NONE, np.int32), []
    for order, own in by_order.items():
        drawings, lots = ([row for row in own if row.stage == stage] for stage in (1, 2))
        seconds = _bunching_seconds(problem, problem.orders[order])
        fitting = _fitting_combinations(problem, problem.orders[order], drawings, lots, seconds)
        choice[order] = min(fitting, key=lambda index: problem.combinations["lots"][index], default=NONE)
        if choice[order] != NONE:
            combination = problem.combinations[choice[order]]
            operations += [(row, 0) for row in drawings if combination["machine"] != NONE]
            operations += [(row, lot) for lot, row in enumerate(_in_lots(lots, combination["lots"], seconds), 1)]
    operations.sort(key=lambda each: each[0].position)
    return Plan(
        choice, np.array([(row.start, 0, 0, row.order, lot, row.machine) for row, lot in operations], OPERATION)
    )


def _bunching_seconds(problem: Problem, order: Record) -> dict[int, float]:
    routings = problem.routings[order["first_routing"] : order["end_routing"]]
    return dict(routings[["machine", "seconds"]].tolist())


def _fitting_combinations(
    problem: Problem, order: Record, drawings: list[_Row], lots: list[_Row], seconds: dict[int, float]
) -> Iterator[int]:
    """Those on the rows' machines and spool type, with a lot for each of their bunching rows at least."""
    bunchers = [row.machine for row in lots]
    if not seconds.keys() >= set(bunchers):
        return
    named = {row.spool_type for row in drawings + lots} - {NONE}
    for index in range(order["first_combination"], order["end_combination"]):
        combination = problem.combinations[index]
        # Wire that is drawn, or being drawn, is on its spools whatever the plan says.
        if combination["machine"] != NONE:
            if [row.machine for row in drawings] != [combination["machine"]]:
                continue
            if combination["lots"] and named - {combination["spool_type"]}:
                continue
        if not lots:
            if not combination["lots"]:
                yield index
        elif combination["lots"] >= len(lots) and NONE not in problem.roller_mismatch[combination["fit"], bunchers]:
            yield index


def _in_lots(rows: list[_Row], lots: int, seconds: dict[int, float]) -> list[_Row]:
    """A row for each lot. Each lot beyond the rows goes to the one that would end it first."""
    counts = dict.fromkeys(rows, 1)
    for _ in range(lots - len(rows)):
        counts[min(rows, key=lambda row: max(0, row.start) + (counts[row] + 1) * seconds[row.machine] / lots)] += 1
    return [row for row in rows for _ in range(counts[row])]
