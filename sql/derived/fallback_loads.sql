-- One row for each way to carry an order that only its weight keeps from being made: a component count and a spool type
-- that one of its drawing machines and one of its bunchers take. `spool_fallback` makes such an order on one of them.
--
-- pairing: Rows of an order with the same number are the choices of the same pairs of machines.
with stranded as (
    select orders.order_id
    from clean.orders as orders
    anti join derived.combinations using (order_id)
    anti join derived.begun_orders using (order_id)
    where orders.route = 'both'
),

takers as (
    select
        machine_id,
        list_sort(list(spool_type)) as spool_types
    from clean.machine_spools
    group by all
),

able as (
    select distinct
        routings.order_id,
        routings.stage,
        routings.components,
        machines.rollers + machines.portable_rollers as rollers,
        takers.spool_types
    from derived.routings as routings
    semi join stranded using (order_id)
    inner join clean.machines as machines using (machine_id)
    inner join takers using (machine_id)
),

pairs as (
    select distinct
        drawing.order_id,
        drawing.components,
        list_sort(list_intersect(drawing.spool_types, bunching.spool_types)) as spool_types
    from able as drawing
    inner join able as bunching on drawing.order_id = bunching.order_id and drawing.components <= bunching.rollers
    where drawing.stage = 1 and bunching.stage = 2
)

select
    order_id,
    components,
    row_number() over (partition by order_id order by components, spool_types) as pairing,
    unnest(spool_types) as spool_type
from pairs
order by order_id, pairing, spool_type
