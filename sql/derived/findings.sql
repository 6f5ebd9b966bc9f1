-- One row for each fault that shows only once feasibility is worked out. They are also in `results.findings`.
--
-- severity: set_aside for an order that cannot be made, warning for a pin that is released or runs early.
-- check_name: The check that found it.
-- table_name: The snapshot's table.
-- column_name: The column to look at first.
-- value: The cell there.
-- message: What is wrong.
-- remedy: What to do about it.
with released as (
    select
        *,
        coalesce(
            obstacle, 'another of its pinned lots cannot stay: ' || min(obstacle) over (partition by order_id, stage)
        ) as cause
    from derived.kept_operations
    where to_pin
    qualify count(obstacle) over (partition by order_id, stage) > 0
    union all
    select
        *,
        obstacle as cause
    from derived.kept_operations
    where fixed_start and obstacle is not null
    union all by name
    select
        plan.*,
        'it has begun already' as cause
    from derived.remaining_plan as plan
    cross join clean.snapshot as snapshot
    where plan.fixed_start and plan.fate != 'to_do' and plan.start > snapshot.as_of
)

select
    'set_aside' as severity,
    'unmakeable' as check_name,
    'orders' as table_name,
    unmakeable.line,
    unmakeable.column_name,
    case unmakeable.column_name
        when 'spool_kg' then printf('%.10g', orders.spool_kg)
        when 'wip_spool_type' then orders.wip_spool_type
        else orders.order_id
    end as value,
    orders.order_id,
    unmakeable.reason as message,
    unmakeable.remedy
from derived.unmakeable_orders as unmakeable
inner join clean.orders as orders on unmakeable.order_id = orders.order_id
union all
select
    'warning' as severity,
    'pin_released' as check_name,
    'current_plan' as table_name,
    line,
    'machine_id' as column_name,
    machine_id as value,
    order_id,
    concat(
        if(fixed_start, 'the fixed start', 'the pin'), ' of order ', order_id,
        if(stage = 1, '''s drawing', '''s lot ' || lot), ' on ', machine_id, ' is released: ', cause
    ) as message,
    'The operation is planned freely. To keep it, restore what it needs or pin it elsewhere.' as remedy
from released
union all
select
    'warning' as severity,
    'pin_runs_early' as check_name,
    'current_plan' as table_name,
    line,
    'pinned' as column_name,
    null as value,
    order_id,
    concat(
        'order ', order_id, ' is pinned on ', machine_id, ' for ', strftime(start, '%Y-%m-%d %H:%M'),
        ', but a pin keeps no time: it runs ahead of all unpinned work there, which waits for it'
    ) as message,
    'To keep its start, and let other work run before it, mark it fixed_start.' as remedy
from derived.early_pins
order by table_name, line, order_id
