-- A working step: one row for each order that is not done, with its differences and its greatest change if any.
with queues as (
    select
        now.order_id,
        now.machine_id,
        now.start,
        earlier.start > min(earlier.start) over work_after as overtakes,
        arg_min(now.order_id, (earlier.start, now.order_id)) over work_after as overtaken_order_id
    from reasons.places as now
    inner join reasons.places as earlier using (order_id, machine_id, turn)
    where now.is_final and not earlier.is_final
    window work_after as (partition by now.machine_id order by now.start desc, earlier.start desc)
),

overtaking as (
    from queues
    where overtakes
    qualify row_number() over (partition by order_id order by start, machine_id) = 1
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
    orders.set_aside_reason,
    overtaking.overtaken_order_id,
    overtaking.machine_id as overtaken_on,
    coalesce(carried_on.late_hours, ways.late_hours_before) as unchanged_late_hours,
    case
        when ways.dropped then 'set_aside'
        when ways.added then 'new'
        -- The first release did not store `changed`.
        when
            coalesce(
                orders.changed, ways.drawing_moved or ways.bunching_moved or ways.spool_type != ways.spool_type_before
            )
            then 'rerouted'
        when overtaking.overtakes then 'resequenced'
        when
            ways.retimed or ways.became_late or ways.no_longer_late
            or abs(epoch(ways.start - ways.start_before)) >= 3600
            then 'retimed'
    end as change
from reasons.differences as ways
inner join results.orders as orders using (order_id)
left join overtaking using (order_id)
left join carried_on using (order_id)
where not ways.dropped or orders.status = 'set_aside'
