-- A working step: one row for each order that is not done, with its differences and its greatest change if any.
with overtaking as (
    from reasons.queues
    where overtakes
    qualify row_number() over (partition by order_id order by start, machine_id) = 1
),

set_aside as (
    select
        order_id,
        min(set_aside_reason) as set_aside_reason
    from results.orders
    where status = 'set_aside'
    group by all
),

carried_on as (
    select
        plans.order_id,
        greatest(max(epoch(plans."end" - orders.due)), 0) / 3600 as late_hours
    from results.plans as plans
    inner join clean.orders as orders using (order_id)
    where plans.plan = 'carried_on'
    group by all
)

select
    ways.*,  -- noqa: AM04
    set_aside.set_aside_reason,
    overtaking.overtaken_order_id,
    overtaking.machine_id as overtaken_on,
    coalesce(carried_on.late_hours, ways.late_hours_before) as unchanged_late_hours,
    case
        when ways.dropped then 'set_aside'
        when ways.added then 'new'
        when ways.order_id in (select rerouted.order_id from reasons.rerouted as rerouted) then 'rerouted'
        when overtaking.overtakes then 'resequenced'
        when
            ways.retimed or ways.became_late or ways.no_longer_late
            or abs(epoch(ways.start - ways.start_before)) >= 3600
            then 'retimed'
    end as change
from reasons.differences as ways
left join set_aside using (order_id)
left join overtaking using (order_id)
left join carried_on using (order_id)
where not ways.dropped or set_aside.order_id is not null
