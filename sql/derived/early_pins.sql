-- One row for each pin that looks meant to keep a time, which a pin does not: the plan in force has it behind unpinned
-- work, or after a day in which its machine stands idle.
--
-- start: When the plan in force starts it.
with queued as (
    select
        plan.*,
        bool_or(not locks.to_pin and not plan.fixed_start) over earlier as passes_other_work,
        plan.start > greatest(snapshot.as_of, max(plan."end") over earlier) + interval 1 day as follows_idle_day
    from derived.remaining_plan as plan
    inner join derived.holds as locks using (order_id, stage, lot)
    cross join clean.snapshot as snapshot
    window earlier as (
        partition by plan.machine_id order by plan.start, plan.line rows between unbounded preceding and 1 preceding
    )
)

select
    queued.order_id,
    queued.machine_id,
    queued.start,
    queued.line
from queued
semi join derived.pins using (order_id, stage, lot)
where queued.pinned and (queued.passes_other_work or queued.follows_idle_day)
order by queued.line
