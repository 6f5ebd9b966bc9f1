"""The floor: it works through its dispatch lists at its own pace, and keeps a record of what it did."""

from collections import defaultdict
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from .world import START, World

DAY_SECONDS = 86_400


class Work(NamedTuple):
    order_id: str
    stage: int
    machine_id: str
    start: datetime
    end: datetime
    """When it will end, which nobody knows before it does."""
    lots: int | None
    spool_type: str | None


class Floor:
    def __init__(self, world: World) -> None:
        self.world = world
        self.by_order: dict[str, list[Work]] = defaultdict(list)
        self.by_machine: dict[str, list[Work]] = defaultdict(list)

    def follow(self, plan: pl.DataFrame, now: datetime, until: datetime) -> None:
        """Begin what can be begun before `until`. Each machine keeps to its list, and no drawing starts early."""
        lots = dict(plan.filter(stage=2).group_by("order_id").agg(pl.max("lot")).rows())
        running = {key for key, works in self.by_machine.items() if works and works[-1].end > now}
        for (machine_id,), rows in plan.sort("stage", "start").group_by("machine_id", maintain_order=True):
            for row in rows.slice(machine_id in running).iter_rows(named=True):
                order, works = self.world.orders[row["order_id"]], self.by_machine[machine_id]
                begun = self.by_order[order.order_id]
                drawn = [work.end for work in begun if work.stage == 1] or [START if order.stock else datetime.max]
                free = works[-1].end if works else self.world.machines[machine_id].available_from
                start = self._first_up(machine_id, max(now, free, row["start"] if row["stage"] == 1 else drawn[0]))
                if start >= until:
                    break
                count = lots.get(order.order_id)
                hours = next(r.hours for r in order.drawing + order.bunching if r.machine.machine_id == machine_id)
                hours *= self.world.pace(order.order_id, row["stage"], len(begun)) / (count if row["stage"] == 2 else 1)
                end = self._finish(machine_id, start, timedelta(seconds=round(hours * 3600)))
                works.append(Work(order.order_id, row["stage"], machine_id, start, end, count, row["spool_type"]))
                begun.append(works[-1])

    def is_done(self, order_id: str, now: datetime) -> bool:
        works = self.by_order[order_id]
        lots = [work for work in works if work.stage == 2]
        is_all_begun = bool(works) and len(lots) == (works[-1].lots or 0)
        return is_all_begun and all(work.end <= now for work in works)

    def share_done(self, work: Work, now: datetime) -> float:
        return self._up_time(work.machine_id, work.start, now) / self._up_time(work.machine_id, work.start, work.end)

    def late_hours(self, order_id: str) -> float:
        end = max(work.end for work in self.by_order[order_id])
        return max(0.0, (end - self.world.due(order_id)).total_seconds() / 3600)

    def outcome(self) -> dict[str, float]:
        """The measures of all the work, once it is done."""
        world, totals = (
            self.world,
            dict.fromkeys(("late_orders", "late_hours", "setup_mm", "moves", "roller_mismatch", "wip_tonne_days"), 0.0),
        )
        for order in world.orders.values():
            works = self.by_order[order.order_id]
            late_hours = self.late_hours(order.order_id)
            totals["late_orders"] += late_hours > 0
            totals["late_hours"] += late_hours
            drawing = next((r for r in order.drawing if r.machine.machine_id == works[0].machine_id), None)
            components = (drawing or order.stock).components
            for lot in (work for work in works if work.stage == 2):
                buncher = world.machines[lot.machine_id]
                totals["moves"] += buncher.location != (drawing.machine.location if drawing else order.wip_location)
                totals["roller_mismatch"] += max(buncher.rollers - components, 2 * (components - buncher.rollers))
                if drawing:
                    tonnes = order.spool_count * order.spool_kg / lot.lots / 1000
                    totals["wip_tonne_days"] += tonnes * (lot.start - works[0].end).total_seconds() / DAY_SECONDS
        for machine in (machine for machine in world.machines.values() if machine.stage == 1):
            diameters = [
                machine.diameter_mm,
                *(world.orders[w.order_id].diameter_mm for w in self.by_machine[machine.machine_id]),
            ]
            totals["setup_mm"] += sum(abs(new - old) for old, new in pairwise(diameters))
        return totals

    def _first_up(self, machine_id: str, moment: datetime) -> datetime:
        return next((up for down, up in self.world.breakdowns[machine_id] if down <= moment < up), moment)

    def _finish(self, machine_id: str, start: datetime, length: timedelta) -> datetime:
        end = start + length
        for down, up in self.world.breakdowns[machine_id]:
            if start < down < end:
                end += up - down
        return end

    def _up_time(self, machine_id: str, start: datetime, end: datetime) -> timedelta:
        lost = (min(up, end) - max(down, start) for down, up in self.world.breakdowns[machine_id])
        return end - start - sum((each for each in lost if each > timedelta()), timedelta())
