"""Edits of the plan in force. They say where an operation goes, and leave its times and what follows to the solver."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import polars as pl

from ....schemas.edits import Edit, FixStart, Move, Operation, Placing, Planned, RunNext, TakeBack
from ....schemas.errors import InputError
from ....schemas.ids import find_id
from ....sql.runner import Row, Tables
from ..locks import IS_LOCKED, mark
from .machines import known_machine
from .orders import known_order
from .rows import with_values

LOCKS = {"run_next": "pinned", "fix_start": "fixed_start"}
"""The column of a plan that each of these verbs sets."""
KEY = ["order_id", "stage", "lot"]
SECOND = timedelta(seconds=1)


def plan_in_force(tables: Tables) -> pl.DataFrame:
    """The snapshot's own, unless another has taken its place."""
    return tables["in_force.plan" if "in_force.plan" in tables else "valid.current_plan"]


def place(tables: Tables, edit: Placing) -> tuple[pl.DataFrame, Placing]:
    """The plan with the edit made, and the edit with its machine and its lot."""
    plan, as_of = plan_in_force(tables), tables["clean.snapshot"]["as_of"].item()
    if isinstance(edit, FixStart) and edit.start < as_of:
        raise InputError(f"`fixed_start` is {edit.start}, before the plan begins at {as_of}. A date alone means 00:00.")
    old = _operation(tables, edit)
    machine_id = known_machine(tables, edit.machine_id) if edit.machine_id else old["machine_id"]
    others = plan.join(pl.DataFrame([old], plan.schema), on=KEY, how="anti", maintain_order="left")
    queue = others.filter(machine_id=machine_id).sort("start", "line")
    start = edit.start if isinstance(edit, FixStart) else old["start"]
    row = old | {"machine_id": machine_id}
    if isinstance(edit, Move):
        start = _start_behind(queue, edit) if edit.after else max(as_of, edit.start or start)
        others = _making_way(others, machine_id, start)
    if edit.verb != "keep" or machine_id != old["machine_id"]:
        row |= {column: edit.verb == verb for verb, column in LOCKS.items()}
    row |= {"start": start, "end": start + ((old["end"] or old["start"]) - old["start"])}
    if row["stage"] == 1 and start > old["start"]:  # Lots that kept their places would hold up their bunchers.
        waits = (pl.col("order_id") == row["order_id"]) & (pl.col("start") < row["end"]) & ~IS_LOCKED
        others = with_values(others, waits, start=row["end"], end=row["end"] + (pl.col("end") - pl.col("start")))
    placed = edit.model_copy(update={"machine_id": machine_id, "lot": row["lot"] if row["stage"] == 2 else None})
    return pl.concat([others, pl.DataFrame([row], plan.schema)]), placed


def replace_plan(tables: Tables, edit: Planned) -> pl.DataFrame:
    """The pins and fixed starts stay."""
    old = plan_in_force(tables)
    rows = pl.DataFrame(edit.operations, {name: old.schema[name] for name in Operation._fields}, orient="row")
    rows = rows.filter(
        pl.col("order_id").is_in(tables["valid.orders"]["order_id"].implode()),
        pl.col("machine_id").is_in(tables["clean.machines"]["machine_id"].implode()),
    )
    if rows.select(KEY).is_duplicated().any():
        raise InputError("the plan lists an operation twice.")
    plan = rows.with_columns(pinned=False, fixed_start=False, line=pl.int_range(1, pl.len() + 1)).select(old.columns)
    return with_locks(plan, old.filter(IS_LOCKED).to_dicts(), tables.get("derived.progress"))


def unlock(tables: Tables, edit: TakeBack) -> pl.DataFrame:
    named = [pl.col(name) == value for name in ("order_id", "machine_id") if (value := getattr(edit, name))]
    return with_values(plan_in_force(tables), pl.all_horizontal(True, *named), **{LOCKS[edit.of]: False})


def with_standing_locks(plan: pl.DataFrame, edits: Sequence[Edit], begun: pl.DataFrame | None) -> pl.DataFrame:
    """A run's plan with the pins and fixed starts of its edits. `begun` is that run's `derived.progress`."""
    locks = [
        edit.model_dump(include={"order_id", "machine_id"})
        | {"start": edit.start if isinstance(edit, FixStart) else datetime.min}
        | {column: edit.verb == verb for verb, column in LOCKS.items()}
        for edit in edits
        if isinstance(edit, RunNext | FixStart)
    ]
    return with_locks(plan, locks, begun)


def with_locks(plan: pl.DataFrame, locks: list[Row], begun: pl.DataFrame | None) -> pl.DataFrame:
    """Each lock goes to its order's nearest operation on its machine that has neither begun nor got another."""
    if not locks:
        return plan
    concerned = _to_do(plan, begun).filter(pl.col("order_id").is_in([lock["order_id"] for lock in locks]))
    rows, marked = concerned.to_dicts(), []
    for lock in sorted(locks, key=lambda lock: not lock["pinned"]):  # A pin is the first, whatever else is there.
        own = [row for row in rows if row["order_id"] == lock["order_id"] and row not in marked]
        marked.append(mark(own, lock | {"start": datetime.min} if lock["pinned"] and not lock["fixed_start"] else lock))
    return pl.concat([plan.join(concerned, on=KEY, how="anti", maintain_order="left"), pl.DataFrame(rows, plan.schema)])


def _to_do(plan: pl.DataFrame, begun: pl.DataFrame | None) -> pl.DataFrame:
    """The rest of a paused drawing has no start yet, and counts."""
    return plan if begun is None else plan.join(begun.drop_nulls("start"), on=KEY, how="anti", maintain_order="left")


def _operation(tables: Tables, edit: Placing) -> Row:
    """The row that the edit means. A drawing that the plan lacks gets one, as does a lot of an order just split."""
    order, begun = known_order(tables, edit.order_id), tables.get("derived.progress")
    own = plan_in_force(tables).filter(order_id=order["order_id"])
    rows, stage = _to_do(own, begun).sort("stage", "start"), None
    if edit.machine_id:
        machine_id = known_machine(tables, edit.machine_id)
        stage = tables["clean.machines"].filter(machine_id=machine_id)["stage"].item()
        locked_so = [LOCKS[edit.verb]] if edit.verb in LOCKS else []
        rows = rows.filter(stage=stage).sort(pl.col("machine_id") != machine_id, *locked_so, "start")
    if (rows := rows.filter(lot=edit.lot) if edit.lot else rows).height:
        return rows.row(0, named=True)
    is_lacking = (
        order["route"] != "bunch" and own.is_empty()
        if stage == 1
        else 0 < (edit.lot or 0) <= (order["fixed_lots"] or 0)
    )
    if stage and is_lacking and order["order_id"] not in tables["valid.progress"]["order_id"]:
        start = max(own["start"], default=tables["clean.snapshot"]["as_of"].item())
        row = {"order_id": order["order_id"], "stage": stage, "lot": edit.lot if stage == 2 else 1, "line": 0}
        times = {"start": start, "end": start, "pinned": False, "fixed_start": False}
        return row | times | {"machine_id": None, "spool_type": own["spool_type"].max()}
    raise InputError(
        f"the plan has no operation of order `{order['order_id']}` that could go there. "
        "Work that has begun keeps its place, and a new order needs the `machine_id` of its drawing."
    )


def _start_behind(queue: pl.DataFrame, edit: Move) -> datetime:
    ahead = queue.with_row_index().filter(pl.col("order_id") == (find_id(edit.after or "", queue["order_id"]) or ""))
    if (ahead := ahead.filter(lot=edit.after_lot) if edit.after_lot else ahead).is_empty():
        raise InputError(f"order `{edit.after}` does not run on {edit.machine_id}, so nothing can follow it there.")
    index, start, end = ahead["index", "start", "end"].row(-1)
    return max(start + SECOND, min([end or start, *queue["start"][index + 1 : index + 2]]))


def _making_way(plan: pl.DataFrame, machine_id: str, start: datetime) -> pl.DataFrame:
    """A machine's list is in order of start, so what would start with the moved operation starts a second later."""
    is_behind = (pl.col("machine_id") == machine_id) & (pl.col("start") >= start) & ~pl.col("fixed_start")
    if plan.filter(is_behind, start=start).is_empty():
        return plan
    return with_values(plan, is_behind, start=pl.col("start") + SECOND)
