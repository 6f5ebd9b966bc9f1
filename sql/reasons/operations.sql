-- A working step: one row for each operation of the final plan, at the times that the search gave it.
-- `just_in_time` delays drawing on purpose, so the causes of lateness are read from the plan before that.
with searched as (
    select *
    from results.plans
    where plan in ('searched', 'final')
    qualify plan = max(plan) over ()
)

select
    searched.order_id,
    searched.stage,
    searched.lot,
    searched.machine_id,
    searched.start,
    searched."end",
    released.lots,
    released.location,
    released.from_location,
    released.moved,
    released.changeover_hours,
    released.changeover_causes,
    searched.start - to_seconds(round(coalesce(released.setter_wait_hours, 0) * 3600)) as waits_from,
    coalesce(released.fixed_start, false) as fixed_start,
    released.late_hours > 0 as is_late
from searched
inner join results.operations as released using (order_id, stage, lot)
