-- One row for each order that a late order waited behind, on its drawing machine or on the buncher of its last lot.
--
-- order_id: The late order.
-- ahead_order_id: The order that had the machine meanwhile.
-- wait_hours: For how long it had the machine while the late order was ready, stops in that time included.
with operations as (
    -- `just_in_time` delays drawing on purpose, so the queues are read from the plan before that.
    select *
    from results.plans
    where plan in ('searched', 'final')
    qualify plan = max(plan) over ()
),

late_operations as (
    select
        operations.*,
        orders.lots,
        greatest(orders.release, snapshot.as_of) as released
    from operations
    inner join results.orders as orders using (order_id)
    cross join clean.snapshot as snapshot
    where orders.status = 'late'
),

drawings as (
    select *
    from late_operations
    where stage = 1
),

last_lots as (
    select
        *,
        min(lot) over (partition by order_id, machine_id) as first_lot_there
    from late_operations
    where stage = 2
    qualify row_number() over (partition by order_id order by "end" desc, lot desc) = 1
),

queued as (
    select
        order_id,
        stage,
        machine_id,
        released as ready,
        start
    from drawings
    union all
    select
        last_lots.order_id,
        last_lots.stage,
        last_lots.machine_id,
        coalesce(
            drawings."end" - (drawings."end" - drawings.start)
            * if(settings.overlap, 1 - last_lots.first_lot_there / last_lots.lots, 0),
            last_lots.released
        ) as ready,
        last_lots.start
    from last_lots
    left join drawings using (order_id)
    cross join clean.settings as settings
)

select
    queued.order_id,
    queued.stage,
    queued.machine_id,
    ahead.order_id as ahead_order_id,
    sum(epoch(ahead."end" - greatest(ahead.start, queued.ready))) / 3600 as wait_hours
from queued
inner join operations as ahead
    on queued.machine_id = ahead.machine_id and queued.ready < ahead."end" and queued.start >= ahead."end"
where queued.order_id != ahead.order_id
group by all
order by queued.order_id asc, queued.stage asc, wait_hours desc, ahead_order_id asc
