"""The amount of each measure in a plan. An order that lacks an operation adds only its changeovers."""

from collections import Counter

from .plant import Plant
from .schedule import Job, Queue

DAY = 86_400


def amounts_of(whole_jobs: list[Job], queues: list[Queue], plant: Plant) -> dict[str, float]:
    ends = [operation.end for job in whole_jobs for operation in job.operations]
    # No plan chooses the changeover of begun work that goes first, so it takes its time and counts in no measure.
    changeovers = [each.changeover for queue in queues for each in queue.operations if not each.goes_first]
    return {
        "setup_mm": sum(changeover.setup_mm for changeover in changeovers),
        "moves": sum(_moves(job) for job in whole_jobs),
        "roller_mismatch": sum(_roller_mismatch(job) for job in whole_jobs),
        "late_hours": sum(job.order.priority * late_hours(job) for job in whole_jobs),
        "reassignment": sum(_is_reassigned(job, plant) for job in whole_jobs),
        "late_orders": sum(late_hours(job) > 0 for job in whole_jobs),
        "worst_late_hours": max(map(late_hours, whole_jobs), default=0.0),
        "finish_days": (max(ends, default=plant.as_of) - plant.as_of).total_seconds() / DAY,
        "wip_tonne_days": sum(_tonne_days(job, plant) for job in whole_jobs),
        "changeover_hours": sum(changeover.hours for changeover in changeovers),
        "changeover_cost": sum(changeover.cost for changeover in changeovers),
        "changed_orders": sum(_is_changed(job, plant) for job in whole_jobs),
    }


def finished_tonne_days(job: Job) -> float:
    end = max(operation.end for operation in job.operations)
    return job.order.kg / 1000 * max(0.0, (job.order.due - end).total_seconds()) / DAY if job.order.due else 0.0


def late_hours(job: Job) -> float:
    end = max(operation.end for operation in job.operations)
    return max(0.0, (end - job.order.due).total_seconds() / 3600) if job.order.due else 0.0


def _moves(job: Job) -> int:
    return sum(lot.machine.location != job.wire_location for lot in job.new_lots) if job.wire_location else 0


def _roller_mismatch(job: Job) -> int:
    spares = [lot.machine.rollers - job.components for lot in job.new_lots] if job.components else []
    return sum(spare if spare >= 0 else -2 * spare for spare in spares)


def _tonne_days(job: Job, plant: Plant) -> float:
    if job.order.route != "both":
        return 0.0
    drawn = job.draws[0].end if job.draws else plant.as_of
    days = sum(max(0, (lot.start - drawn).total_seconds()) for lot in job.new_lots) / DAY
    return job.order.kg / 1000 / job.lot_count * days


def _is_reassigned(job: Job, plant: Plant) -> bool:
    before = plant.in_force.drawing_machine.get(job.order.order_id)
    return not job.begun and any(before not in (None, draw.machine.machine_id) for draw in job.draws)


def _is_changed(job: Job, plant: Plant) -> bool:
    """Finished work counts as planned, whether or not the plan in force still lists it."""
    order = job.order
    if not (before := plant.in_force.machines.get(order.order_id)):
        return False
    now = Counter(operation.machine.machine_id for operation in job.operations)
    finished = Counter(begun.machine_id for begun in job.begun if begun.is_finished)
    old_type, new_type = plant.in_force.spool_type.get(order.order_id), job.operations[-1].spool_type
    is_typed = order.route == "both" and not job.begun
    keeps_type = old_type == new_type or order.route == "draw" or (not is_typed and None in (old_type, new_type))
    return bool(now - before or before - now - finished) or not keeps_type
