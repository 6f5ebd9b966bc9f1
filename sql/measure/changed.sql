-- A working step: one row for each order that a plan makes in another way than the plan in force.
-- Finished work counts as planned, whether or not the plan in force still lists it.
with planned as (
    select
        plan,
        order_id,
        min(spool_type) as spool_type
    from measure.sequenced
    group by all
),

in_force as (
    select
        order_id,
        min(spool_type) as spool_type
    from derived.remaining_plan
    group by all
),

in_both as (
    select
        planned.plan,
        planned.order_id,
        orders.route,
        orders.route != 'draw' and coalesce(
            planned.spool_type != in_force.spool_type,
            orders.route = 'both' and begun.order_id is null and in_force.spool_type is null
        ) as is_respooled
    from planned
    inner join in_force using (order_id)
    inner join clean.orders as orders using (order_id)
    left join derived.begun_orders as begun using (order_id)
),

operations as (
    select
        in_both.*,
        sequenced.machine_id,
        'new' as kind
    from in_both
    inner join measure.sequenced as sequenced using (plan, order_id)
    union all
    select
        in_both.*,
        remaining.machine_id,
        'old' as kind
    from in_both
    inner join derived.remaining_plan as remaining using (order_id)
    where remaining.stage = 1 or in_both.route != 'draw'
    union all
    select
        in_both.*,
        progress.machine_id,
        progress.state as kind
    from in_both
    inner join derived.progress as progress using (order_id)
),

by_machine as (
    select
        plan,
        order_id,
        bool_or(is_respooled)
        or count_if(kind = 'old') - count_if(kind = 'new') not between 0 and count_if(kind = 'finished') as differs
    from operations
    group by plan, order_id, machine_id
)

select distinct
    plan,
    order_id
from by_machine
where differs
