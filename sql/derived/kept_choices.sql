-- One row for each order of the plan in force: how that plan makes it, and whether it can still be made so.
--
-- machine_id: Its drawing machine in that plan. Blank for an order that is in stock by now.
-- can_draw: Whether that machine still has a combination for the order, or the order needs no drawing.
-- can_spool: Whether machine, lots and spool type together are still a combination.
with planned as (
    select
        plan.order_id,
        orders.route,
        if(orders.route = 'bunch', null, min(plan.machine_id) filter (plan.stage = 1)) as machine_id,
        count(*) filter (plan.stage = 1) as drawings,
        if(orders.route = 'draw', null, count(*) filter (plan.stage = 2)) as lots,
        case orders.route
            when 'both' then min(plan.spool_type)
            when 'bunch'
                then if(orders.wip_spool_type is null, null, coalesce(min(plan.spool_type), orders.wip_spool_type))
        end as spool_type
    from clean.current_plan as plan
    inner join clean.orders as orders using (order_id)
    group by plan.order_id, orders.route, orders.wip_spool_type
),

matched as (
    select
        planned.order_id,
        bool_or(
            combinations.lots is not distinct from planned.lots
            and combinations.spool_type is not distinct from planned.spool_type
        ) as can_spool
    from planned
    inner join derived.combinations as combinations
        on planned.order_id = combinations.order_id and planned.machine_id is not distinct from combinations.machine_id
    where planned.route = 'bunch' or planned.drawings = 1
    group by all
)

select
    planned.order_id,
    planned.machine_id,
    planned.lots,
    planned.spool_type,
    matched.order_id is not null as can_draw,
    coalesce(matched.can_spool, false) as can_spool
from planned
left join matched using (order_id)
order by planned.order_id
