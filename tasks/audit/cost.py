"""The amount of each measure in a plan. An order that lacks an operation adds only its setups."""

from .plant import Plant
from .schedule import Job, Queue


def amounts_of(whole_jobs: list[Job], queues: list[Queue], plant: Plant) -> dict[str, float]:
    ends = [operation.end for job in whole_jobs for operation in job.operations]
    return {
        "setup_mm": sum(sum(queue.steps_mm()) for queue in queues),
        "moves": sum(_moves(job) for job in whole_jobs),
        "roller_mismatch": sum(_roller_mismatch(job) for job in whole_jobs),
        "late_hours": sum(job.order.priority * late_hours(job) for job in whole_jobs),
        "reassignment": sum(_is_reassigned(job, plant) for job in whole_jobs),
        "late_orders": sum(late_hours(job) > 0 for job in whole_jobs),
        "worst_late_hours": max(map(late_hours, whole_jobs), default=0.0),
        "finish_days": (max(ends, default=plant.as_of) - plant.as_of).total_seconds() / 86_400,
        "wip_tonne_days": sum(
            job.order.kg / len(job.lots) / 1000 * max(0, (lot.start - draw.end).total_seconds()) / 86_400
            for job in whole_jobs
            for draw in job.draws
            for lot in job.lots
        ),
        "changeover_hours": sum(sum(q.work_seconds()) - sum(op.run_seconds for op in q.operations) for q in queues)
        / 3600,
        "changeover_cost": 0,
        "changed_orders": 0,
    }


def late_hours(job: Job) -> float:
    end = max(operation.end for operation in job.operations)
    return max(0.0, (end - job.order.due).total_seconds() / 3600) if job.order.due else 0.0


def _moves(job: Job) -> int:
    return sum(lot.machine.location != job.wire_location for lot in job.lots) if job.wire_location else 0


def _roller_mismatch(job: Job) -> int:
    spares = [lot.machine.rollers - job.components for lot in job.lots] if job.components else []
    return sum(spare if spare >= 0 else -2 * spare for spare in spares)


def _is_reassigned(job: Job, plant: Plant) -> bool:
    before = plant.in_force.drawing_machine.get(job.order.order_id)
    return any(before not in (None, draw.machine.machine_id) for draw in job.draws)
