-- One row for each order of the plan in force: how that plan makes it, and whether it can still be made so.
-- What the floor has begun overrules the plan.
--
-- machine_id: Its drawing machine in that plan. Blank for an order that is in stock by now.
-- can_draw: Whether that machine still has a combination for the order, or the order needs no drawing.
-- can_spool: Whether machine, lots and spool type together are still a combination.
-- can_stay: Whether it also has begun only as planned, so that a new plan may leave it unchanged.
with tallied as (
    select
        order_id,
        min(machine_id) filter (stage = 1) as machine_id,
        min(spool_type) as spool_type,
        count(*) filter (stage = 1) as drawings,
        count(*) filter (stage = 1 and fate = 'to_do') as drawings_to_do,
        count(*) filter (stage = 2 and fate = 'to_do') as lots_to_do,
        count(*) filter (fate = 'running') as running,
        min(stage) filter (fate = 'replaced') as first_replaced_stage
    from derived.remaining_plan
    group by all
),

unfinished as (
    select
        order_id,
        count(start) as running,
        count(*) filter (state = 'paused' and start is null) as drawings_to_place
    from derived.progress
    where state != 'finished'
    group by all
),

planned as (
    select
        tallied.order_id,
        coalesce(begun.machine_id, tallied.machine_id) as machine_id,
        if(orders.route = 'draw', null, coalesce(begun.lots, tallied.lots_to_do)) as lots,
        case
            when begun.order_id is not null then begun.spool_type
            when orders.route = 'both' then tallied.spool_type
            when orders.wip_spool_type is not null then coalesce(tallied.spool_type, orders.wip_spool_type)
        end as spool_type,
        case
            when unfinished.drawings_to_place > 0 then tallied.drawings = 1 and tallied.drawings_to_do = 1
            else orders.route = 'bunch' or begun.order_id is not null or tallied.drawings = 1
        end as is_drawn_whole,
        coalesce(tallied.first_replaced_stage > if(orders.route = 'draw', 1, 2), true)
        and tallied.running = coalesce(unfinished.running, 0)
        and coalesce(tallied.lots_to_do = begun.lots_left or orders.route = 'draw', true)
        and coalesce(tallied.spool_type = begun.spool_type, true) as began_as_planned
    from tallied
    inner join clean.orders as orders on tallied.order_id = orders.order_id
    left join derived.begun_orders as begun on tallied.order_id = begun.order_id
    left join unfinished on tallied.order_id = unfinished.order_id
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
    where planned.is_drawn_whole
    group by all
)

select
    planned.order_id,
    planned.machine_id,
    planned.lots,
    planned.spool_type,
    matched.order_id is not null as can_draw,
    coalesce(matched.can_spool, false) as can_spool,
    coalesce(matched.can_spool, false) and planned.began_as_planned as can_stay
from planned
left join matched using (order_id)
order by planned.order_id
