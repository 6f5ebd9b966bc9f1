-- One row for each order of each snapshot, and one when a snapshot first shows a known order as closed or void.
--
-- as_of: The snapshot.
-- status: on_time, late, set_aside or done, as in `results.orders`; or else closed or void.
-- route: both, draw or bunch.
-- diameter_mm: The diameter of one wire.
-- end: When the plan ends it, or when it ended if it is done.
-- wire_location: Where the plan draws it, or where it is in stock.
with closed as (
    select
        ltrim(order_id, '0') as order_key,
        status
    from clean.closed_orders
    where run_id = getvariable('run_id')
),

last_known as (
    select
        ltrim(order_id, '0') as order_key,
        arg_max(order_id, as_of) as order_id,
        arg_max(status, as_of) as status
    from history.orders
    where as_of < getvariable('as_of') and order_key in (select closed.order_key from closed)
    group by order_key
)

select -- noqa: AM07
    getvariable('as_of') as as_of,
    orders.order_id,
    orders.status,
    orders.customer,
    orders.material,
    orders.route,
    orders.order_kg,
    facts.diameter_mm,
    orders.due,
    orders."end",
    orders.lots,
    orders.components,
    coalesce(drawer.location, facts.wip_location) as wire_location
from results.orders as orders
left join clean.orders as facts on facts.run_id = getvariable('run_id') and orders.order_id = facts.order_id
left join clean.machines as drawer
    on drawer.run_id = getvariable('run_id') and orders.drawing_machine_id = drawer.machine_id
where orders.run_id = getvariable('run_id') and orders.order_id is not null
union all by name
select
    getvariable('as_of') as as_of,
    last_known.order_id,
    closed.status
from closed
inner join last_known on closed.order_key = last_known.order_key and closed.status != last_known.status
