"""The morning's export: what an ERP would know of the world and the floor by then."""

import csv
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path

from wireplan.tasks.samples.synthetic.machines import SPOOL_TYPES

from .floor import Floor, Work


def export(floor: Floor, now: datetime, folder: Path) -> None:
    world = floor.world
    orders = [
        o for o in world.orders.values() if world.arrivals[o.order_id] <= now and not floor.is_done(o.order_id, now)
    ]
    machines = world.machines.values()

    def write(table: str, header: str, rows: Iterable[Sequence[object]]) -> None:
        with (folder / f"{table}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header.split(), *rows])

    def set_up_for(machine_id: str) -> float | None:
        works, machine = floor.by_machine[machine_id], world.machines[machine_id]
        return world.orders[works[-1].order_id].diameter_mm if works and machine.stage == 1 else machine.diameter_mm

    folder.mkdir(exist_ok=True)
    write("snapshot", "as_of", [[now]])
    write(
        "orders",
        "order_id route diameter_mm spool_count spool_kg due wip_location wip_components wip_lots wip_spool_type",
        (
            [
                o.order_id,
                o.route,
                o.diameter_mm,
                o.spool_count,
                o.spool_kg,
                o.due,
                o.wip_location,
                *(o.stock or [None] * 3)[:3],
            ]
            for o in orders
        ),
    )
    write(
        "machines",
        "machine_id stage location rollers portable_rollers available_from diameter_mm",
        (
            [
                m.machine_id,
                m.stage,
                m.location,
                m.rollers,
                m.portable_rollers,
                m.available_from,
                set_up_for(m.machine_id),
            ]
            for m in machines
        ),
    )
    write("spool_types", "spool_type min_kg max_kg", ([name, *kg] for name, kg in SPOOL_TYPES.items()))
    write("machine_spools", "machine_id spool_type", ([m.machine_id, name] for m in machines for name in m.spool_types))
    write(
        "routings",
        "order_id machine_id hours components",
        ([o.order_id, r.machine.machine_id, r.hours, r.components] for o in orders for r in o.drawing + o.bunching),
    )
    write(
        "downtime",
        "machine_id start end",
        ([key, down, up] for key, stops in world.breakdowns.items() for down, up in stops if down <= now < up),
    )
    write(
        "progress",
        "order_id machine_id start end done_kg lots spool_type",
        (_confirmation(floor, work, now) for o in orders for work in floor.by_order[o.order_id]),
    )


def _confirmation(floor: Floor, work: Work, now: datetime) -> list[object]:
    order, is_finished = floor.world.orders[work.order_id], work.end <= now
    kg = order.spool_count * order.spool_kg / (work.lots if work.stage == 2 else 1)
    done_kg = kg if is_finished else kg * floor.share_done(work, now)
    return [
        work.order_id,
        work.machine_id,
        work.start,
        work.end if is_finished else None,
        f"{done_kg:.1f}",
        work.lots,
        work.spool_type,
    ]
