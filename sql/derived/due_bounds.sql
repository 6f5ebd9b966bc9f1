-- One row for each order that can be made and is not done, with the times by which it should be drawn
-- (thesis, section 5.1).
--
-- mean_bunching_hours: The mean time over its bunchers, for the whole order.
-- d_min: Drawn by then, it is on time in its fewest lots. Blank if it has no due date.
-- d_max: Drawn later than this, it is late even in its most lots. Blank if it has no due date.
with done as (
    select order_id
    from derived.begun_orders
    where is_done
),

lot_range as (
    select
        order_id,
        coalesce(min(lots), 1) as fewest_lots,
        coalesce(max(lots), 1) as most_lots
    from derived.combinations
    where order_id not in (select done.order_id from done)
    group by all
),

bunching as (
    select
        order_id,
        -- Whole milliseconds add up the same in any order, which keeps a run reproducible.
        avg((hours * 3600000)::bigint) / 3600000 as mean_hours
    from derived.routings
    where stage = 2
    group by all
)

select
    orders.order_id,
    coalesce(bunching.mean_hours, 0) as mean_bunching_hours,
    orders.due - to_seconds(round(mean_bunching_hours * 3600 / lot_range.fewest_lots)) as d_min,
    orders.due - to_seconds(round(mean_bunching_hours * 3600 / lot_range.most_lots)) as d_max
from clean.orders as orders
inner join lot_range using (order_id)
left join bunching using (order_id)
order by orders.order_id
