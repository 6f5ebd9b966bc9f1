-- A working step: one row for each order of each plan, with its amount of each measure under that measure's name.
with summed as (
    select
        plan,
        order_id,
        sum(setup_mm order by start) as setup_mm,
        count(*) filter (moved) as moves,
        sum(roller_mismatch)::bigint as roller_mismatch,
        sum(wip_tonne_days order by start) as wip_tonne_days
    from measure.priced
    group by all
)

select
    choices.plan,
    choices.order_id,
    choices.is_whole,
    choices."end",
    (choices.is_whole and choices.late_hours > 0)::bigint as late_orders,
    summed.setup_mm,
    if(choices.is_whole, summed.moves, 0) as moves,
    if(choices.is_whole, summed.roller_mismatch, 0) as roller_mismatch,
    if(choices.is_whole, choices.priority * choices.late_hours, 0) as late_hours,
    (choices.is_whole and choices.reassigned)::bigint as reassignment,
    summed.wip_tonne_days
from measure.choices as choices
inner join summed using (plan, order_id)
