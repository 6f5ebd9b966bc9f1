-- One row for each operation of the plan in force whose stage its order still has, and what the floor has made of it.
-- An order's begun operations take its earliest rows on their machine, the finished ones first. One that finds no row
-- there takes the earliest to spare.
--
-- start: When the plan in force starts it.
-- end: When the plan in force ends it.
-- pinned: Whether the plan in force pins it.
-- fixed_start: Whether the plan in force fixes its start.
-- fate: to_do, as is the rest of a paused drawing that the search places; running (or paused) or finished, on its own
-- machine; or replaced, by work that has begun on another.
with planned as (
    select
        plan.*,
        row_number() over (partition by plan.order_id, plan.machine_id order by plan.start, plan.lot) as turn,
        count(*) over (partition by plan.order_id, plan.stage)
        - if(plan.stage = 1, 0, begun.lots_left) as rows_to_spare,
        begun.order_id is not null as has_begun
    from clean.current_plan as plan
    inner join clean.orders as orders on plan.order_id = orders.order_id
    left join derived.begun_orders as begun on plan.order_id = begun.order_id
    where not (plan.stage = 1 and orders.route = 'bunch')
),

-- The newest come first, since a plan that was made in midweek no longer lists what had finished by then.
claims as (
    select
        order_id,
        machine_id,
        state != 'finished' as is_running,
        state = 'paused' and start is null as is_to_place,
        row_number() over (partition by order_id order by state = 'finished', "end" desc, lot desc) as recency,
        row_number() over (partition by order_id, machine_id order by state = 'finished', "end" desc, lot desc) as turn
    from derived.progress
),

ranked as (
    select
        planned.*,
        claims.is_running,
        claims.is_to_place,
        row_number() over (
            partition by planned.order_id, planned.stage order by claims.recency nulls last, planned.start, planned.lot
        ) <= planned.rows_to_spare as is_spent
    from planned
    left join claims using (order_id, machine_id, turn)
),

counted as (
    select
        *,
        is_running is not null and (is_running or (has_begun and is_spent)) as is_claimed,
        count_if(is_claimed and not is_running) over (partition by order_id, machine_id) as finished_there
    from ranked
)

select
    order_id,
    stage,
    lot,
    machine_id,
    start,
    "end",
    spool_type,
    coalesce(pinned, false) as pinned,
    coalesce(fixed_start, false) as fixed_start,
    line,
    case
        when is_to_place then 'to_do'
        when is_claimed then if(turn <= finished_there, 'finished', 'running')
        when has_begun and is_spent then 'replaced'
        else 'to_do'
    end as fate
from counted
order by order_id, stage, lot
