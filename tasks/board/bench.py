"""A plan in the solver's arrays, on which a move is made and priced in milliseconds."""

from collections import ChainMap
from datetime import datetime, timedelta
from typing import Any, cast

import numpy as np
import polars as pl

from ...schemas.edits import Move
from ...schemas.errors import InputError
from ...schemas.ids import require_id
from ...schemas.settings import Settings
from ...solver.core.locks import fixed_rows, is_pinned
from ...solver.core.measures import HOUR, amounts_of, bunchers_of, ends_of
from ...solver.core.plan import OPERATION, Plan, number_lots_by_start, steps_of
from ...solver.core.problem import NEVER, NONE, Records
from ...solver.forecast.sampling import last_machines
from ...solver.forecast.working_time import working_seconds
from ...sql.runner import Tables
from ..explain.bunchers import buncher_obstacle
from ..explain.drawing_machine import line_obstacle
from ..explain.planned_order import PlannedOrder
from ..solve.carrying_on import on_its_old_times
from ..solve.laying_out import bunchers_for, with_pins_numbered
from ..solve.moving import moved
from ..solve.tabulate import as_released
from .effects import Standing, effects_of
from .preview import Key, Preview
from .shop import Shop

STAGES = {1: "a drawing", 2: "a lot to bunch"}


class Bench:
    def __init__(self, shop: Shop, in_force: Plan) -> None:
        self.shop = shop
        self._plan = on_its_old_times(shop.problem, in_force, shop.settings)
        self.plan = self._released(self._plan)
        """As the floor gets it. Its rows are those of the plan that moves are made on."""
        self.standing, self._judged = self._standing(self.plan), shop.judge(self.plan)

    def after(self, preview: Preview) -> "Bench":
        """Listed by machine, as a draft reads a plan, so that both number lots that start together alike."""
        choice, operations = preview.plan
        by_machine = Plan(choice, operations[np.argsort(operations["machine"], kind="stable")])
        return Bench(self.shop, with_pins_numbered(self.shop.problem, by_machine))

    def row_of(self, key: Key) -> int:
        """Raises InputError, with the reason, unless the operation can be moved."""
        problem, operations = self.shop.problem, self._plan.operations
        if (row := self._find(key)) == NONE:
            has_begun = self.shop.planning.begun.filter(**key._asdict()).height
            raise InputError("It has begun, and keeps its place." if has_begun else "The plan has no such operation.")
        if is_pinned(problem, operations)[row]:
            raise InputError("It is pinned or frozen. A pin can be taken back in the order's panel.")
        if row in fixed_rows(problem, operations):
            raise InputError("Its start is fixed. That can be taken back in the order's panel.")
        return row

    def machines_for(self, row: int) -> list[int]:
        """Those that can take the operation. Of bunchers, the cheapest come first."""
        problem, operation = self.shop.problem, self.plan.operations[row]
        if operation["lot"] > 0:
            return bunchers_for(problem, problem.combinations[self.plan.choice[operation["order"]]])
        first, end = problem.orders[["first_combination", "end_combination"]][operation["order"]]
        return np.unique(problem.combinations["machine"][first:end]).tolist()

    def obstacles(self, key: Key, shown: Tables) -> dict[str, str]:
        """Why each machine that cannot take the operation cannot. `shown` has this plan's results."""
        able = {self.shop.planning.machine_ids[machine] for machine in self.machines_for(self.row_of(key))}
        results = {name: shown[name] for name in ("results.orders", "results.operations", "kpi.costs")}
        order = PlannedOrder(ChainMap(results, cast(Any, self.shop.tables)), key.order_id)
        obstacle = line_obstacle if key.stage == 1 else buncher_obstacle

        def why(machine_id: str, stage: int) -> str:
            if stage != key.stage:
                return f"this is {STAGES[key.stage]}"
            return obstacle(order, machine_id) or "the order's locks hold it on its machine"

        closed = ((name, row["stage"]) for name, row in order.machines.items() if name not in able)
        return {name: f"{name} cannot take it: {why(name, stage)}." for name, stage in closed}

    def preview(self, move: Move, shown: Tables) -> Preview:
        planning = self.shop.planning
        order_id = require_id(move.order_id, self.shop.orders["order_id"], "The plan has no order")
        machine_id = require_id(move.machine_id, pl.Series(planning.machine_ids), "There is no machine")
        machine = planning.machine_ids.index(machine_id)
        stage = int(self.shop.problem.machines["stage"][machine])
        key = Key(order_id, stage, 1 if stage == 1 else move.lot or self.shop.lots_begun.get(order_id, 0) + 1)
        if machine not in self.machines_for(row := self.row_of(key)):
            raise InputError(self.obstacles(key, shown)[machine_id])
        return self.preview_at(row, machine, self._row_ahead(move, row, machine))

    def preview_at(self, row: int, machine: int, ahead: int) -> Preview:
        """Of the operation in `row`, behind that in row `ahead`."""
        shop, order = self.shop, self.plan.operations["order"][row]
        plan = self._released(moved(shop.problem, shop.judge, self._plan, row, machine, ahead))
        operations, there = plan.operations, np.flatnonzero(plan.operations["machine"] == machine)
        wished = int(((self.plan.operations["machine"] == machine) & self._are_up_to(ahead, but=row)).sum())
        places = np.flatnonzero(operations["order"][there] == order)
        place = places[np.abs(places - wished).argmin()]
        new = operations[there[place]]
        free = operations["end"][there[place - 1]] if place else shop.problem.machines["available"][machine]
        own = operations[operations["order"] == order]
        machine_ids = [shop.planning.machine_ids[number] for number in own["machine"]]
        return Preview(
            self._as_edit(row, machine, ahead),
            plan,
            pl.DataFrame({"machine_id": machine_ids, "start": own["start"], "end": own["end"]}),
            self._moment(new["start"]),
            self._moment(new["end"]),
            self._moment(ends_of(shop.problem, plan)[order]),
            float(steps_of(shop.problem, plan)["changeover_seconds"][there[place]] / HOUR),
            float(working_seconds(shop.problem, [machine], [free], [new["start"]])[0] / HOUR),
            bool(place != wished),
            bool(new["lot"] == 0 and bunchers_of(plan)[order] != bunchers_of(self.plan)[order]),
            self._faults(plan),
            effects_of(self.standing, self._standing(plan)),
        )

    def _faults(self, plan: Plan) -> list[str]:
        before, after = self._judged, self.shop.judge(plan)
        faults = {
            "This takes a change that the plant forbids.": (
                after.amounts.changeover_cost // self.shop.ban > before.amounts.changeover_cost // self.shop.ban
            ),
            "This delays a fixed start, or an order that must be on time.": (
                after.rank.broken_promises > before.rank.broken_promises
            ),
        }
        return [words for words, holds in faults.items() if holds]

    def _standing(self, plan: Plan) -> Standing:
        problem, ends = self.shop.problem, ends_of(self.shop.problem, plan)
        due = problem.orders["due"]
        spare = working_seconds(problem, last_machines(problem, plan, self.shop.running), ends, due) / HOUR
        orders = self.shop.orders.with_columns(
            late_hours=np.maximum(0, ends - due) / HOUR,
            spare_working_hours=pl.Series(np.where(due < NEVER, spare, np.nan), nan_to_null=True),
        )
        return Standing(amounts_of(problem, plan)._asdict(), problem.weights._asdict(), orders)

    def _released(self, plan: Plan) -> Plan:
        return number_lots_by_start(as_released(self.shop.planning, plan, self.shop.settings))

    def _find(self, key: Key) -> int:
        lot = 0 if key.stage == 1 else key.lot - self.shop.lots_begun.get(key.order_id, 0)
        is_it = self._is_of(key.order_id) & (self.plan.operations["lot"] == lot) & ((lot > 0) == (key.stage == 2))
        return int(np.flatnonzero(is_it).max(initial=NONE))

    def _is_of(self, order_id: str) -> Records:
        return self.plan.operations["order"] == self.shop.orders["order_id"].index_of(order_id)

    def _are_up_to(self, row: int, but: int) -> Records:
        rows = np.arange(len(self.plan.operations))
        return (rows <= row) & (rows != but)

    def _row_ahead(self, move: Move, row: int, machine: int) -> int:
        operations, planning = self.plan.operations, self.shop.planning
        is_ahead = (operations["machine"] == machine) & self._are_up_to(len(operations), but=row)
        if not move.after:
            start = (move.start - planning.as_of).total_seconds() if move.start else operations["start"][row]
            return int(np.flatnonzero(is_ahead & (operations["start"] < start)).max(initial=NONE))
        after, machine_id = (
            require_id(move.after, self.shop.orders["order_id"], "The plan has no order"),
            move.machine_id,
        )
        is_ahead &= self._is_of(after)
        if move.after_lot and operations["lot"][row] > 0:
            is_ahead &= operations["lot"] == move.after_lot - self.shop.lots_begun.get(after, 0)
        if not is_ahead.any() and planning.begun.filter(order_id=after, machine_id=machine_id).is_empty():
            raise InputError(f"Order {after} does not run on {machine_id}, so nothing can follow it there.")
        return int(np.flatnonzero(is_ahead).max(initial=NONE))

    def _as_edit(self, row: int, machine: int, ahead: int) -> Move:
        def named(row: int) -> tuple[str, int | None]:
            order, lot = self.plan.operations[["order", "lot"]][row].tolist()
            order_id = self.shop.planning.order_ids[order]
            return order_id, lot + self.shop.lots_begun.get(order_id, 0) if lot else None

        (order_id, lot), machine_id = named(row), self.shop.planning.machine_ids[machine]
        if ahead == NONE:
            return Move(order_id=order_id, machine_id=machine_id, lot=lot, start=self.shop.planning.as_of)
        after, after_lot = named(ahead)
        return Move(order_id=order_id, machine_id=machine_id, lot=lot, after=after, after_lot=after_lot)

    def _moment(self, seconds: int) -> datetime:
        return self.shop.planning.as_of + timedelta(seconds=int(seconds))


def bench_of(run: Tables, settings: Settings) -> Bench:
    """With the run's own plan. It takes as long as deriving does."""
    shop = Shop(run, settings)
    empty = Plan(np.full(len(shop.problem.orders), NONE, np.int32), np.zeros(0, OPERATION))
    bench = Bench(shop, shop.planning.in_force or empty)
    # Lots that start together are numbered in no set order, and the planner knows them by the run's numbers.
    operations, begun = bench.plan.operations, pl.col("order_id").replace_strict(shop.lots_begun, default=0)
    named = run["results.operations"].filter(stage=2).with_columns(pl.col("lot") - begun).filter(pl.col("lot") > 0)
    rows = np.lexsort((operations["start"], operations["machine"], operations["order"]))
    if len(rows := rows[operations["lot"][rows] > 0]) == named.height:
        operations["lot"][rows] = named.sort(shop.planning.order(), shop.planning.machine(), "start")["lot"]
    return bench
