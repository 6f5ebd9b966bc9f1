-- A working step: one row for each order that is not done, with both plans' ways, and its greatest change if any.
with was as (
    select columns('(.*)') as "\1_before"  -- noqa: RF05
    from reasons.ways
    where not is_final
),

queues as (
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
    orders.order_id,
    orders.set_aside_reason,
    now.drawing_machine_id,
    now.bunchers,
    now.lots,
    now.spool_type,
    now.start,
    now."end",
    now.late_hours,
    now.moves,
    now.roller_mismatch,
    was.*,
    overtaking.overtaken_order_id,
    overtaking.machine_id as overtaken_on,
    coalesce(carried_on.late_hours, was.late_hours_before) as unchanged_late_hours,
    case
        when now.order_id is null then 'set_aside'
        when was.order_id_before is null then 'new'
        -- The first release did not store `changed`.
        when
            coalesce(
                orders.changed,
                now.drawing_machine_id != was.drawing_machine_id_before
                or now.bunchers != was.bunchers_before or now.spool_type != was.spool_type_before
            )
            then 'rerouted'
        when overtaking.overtakes then 'resequenced'
        when
            greatest(abs(epoch(now.start - was.start_before)), abs(epoch(now."end" - was.end_before))) >= 3600
            or (now.late_hours > 0) != (was.late_hours_before > 0)
            then 'retimed'
    end as change
from results.orders as orders
left join was on orders.order_id = was.order_id_before
left join reasons.ways as now on orders.order_id = now.order_id and now.is_final
left join overtaking on orders.order_id = overtaking.order_id
left join carried_on on orders.order_id = carried_on.order_id
where now.order_id is not null or (was.order_id_before is not null and orders.status = 'set_aside')
