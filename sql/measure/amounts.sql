-- A working step: one row for each order of each plan, with its amount of each measure under that measure's name.
-- A measure that is a maximum falls to the one order that sets it, so that every measure is a sum over orders.
-- No plan chooses the changeover of begun work that goes first, so it counts in no measure.
with summed as (
    select
        plan,
        order_id,
        sum(if(goes_first, 0, setup_mm) order by start) as setup_mm,
        count(*) filter (moved) as moves,
        sum(roller_mismatch)::bigint as roller_mismatch,
        sum(wip_tonne_days order by start) as wip_tonne_days,
        sum(if(goes_first, 0, changeover_hours) order by start) as changeover_hours,
        sum(if(goes_first, 0, changeover_cost) order by start) as changeover_cost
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
    if(choices.is_whole and row_number() over by_lateness = 1, choices.late_hours, 0) as worst_late_hours,
    if(choices.is_whole and row_number() over by_end = 1, epoch(choices."end" - snapshot.as_of) / 86400, 0)
        as finish_days,
    if(choices.is_whole, summed.wip_tonne_days, 0) as wip_tonne_days,
    summed.changeover_hours,
    summed.changeover_cost,
    (choices.is_whole and choices.changed)::bigint as changed_orders,
    if(choices.is_whole, choices.order_kg / 1000 * greatest(epoch(orders.due - choices."end"), 0) / 86400, 0)
        as finished_tonne_days
from measure.choices as choices
inner join summed using (plan, order_id)
inner join clean.orders as orders using (order_id)
cross join clean.snapshot as snapshot
window
    by_lateness as (partition by plan order by choices.is_whole desc, choices.late_hours desc, order_id asc),
    by_end as (partition by plan order by choices.is_whole desc, choices."end" desc, order_id asc)
