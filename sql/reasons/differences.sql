-- A working step: one row for each order that is not done, with both plans' ways, and its greatest change if any.
with kept as (
    select
        now.order_id,
        was.start > min(was.start) over (partition by now.machine_id order by now.start desc, was.start desc)
            as overtakes
    from reasons.places as now
    inner join reasons.places as was using (order_id, machine_id, turn)
    where now.is_final and not was.is_final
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
    orders.order_id,
    orders.set_aside_reason,
    was,
    now,
    coalesce(carried_on.late_hours, was.late_hours) as unchanged_late_hours,
    case
        when now.order_id is null then 'set_aside'
        when was.order_id is null then 'new'
        when
            coalesce(
                orders.changed,
                (was.drawing_machine_id, was.bunchers) is distinct from (now.drawing_machine_id, now.bunchers)
                or was.spool_type != now.spool_type
            )
            then 'rerouted'
        when orders.order_id in (select kept.order_id from kept where kept.overtakes) then 'resequenced'
        when
            greatest(abs(epoch(now.start - was.start)), abs(epoch(now."end" - was."end"))) >= 3600
            or (was.late_hours > 0) != (now.late_hours > 0)
            then 'retimed'
    end as change
from results.orders as orders
left join reasons.ways as was on orders.order_id = was.order_id and not was.is_final
left join reasons.ways as now on orders.order_id = now.order_id and now.is_final
left join carried_on on orders.order_id = carried_on.order_id
where now.order_id is not null or (was.order_id is not null and orders.status = 'set_aside')
