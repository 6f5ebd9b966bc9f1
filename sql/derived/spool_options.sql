-- One row for each way to spool an order for bunching, whatever the machines: a component count, a lot count and a
-- spool type that holds the weight. An order in stock has the ways that its `wip_` columns leave open.
-- A begun order has the one way in which it was begun, whatever its weight.
with splits as (
    select
        orders.*,
        unnest(generate_series(1, orders.spool_count)) as lots
    from clean.orders as orders
    anti join derived.begun_orders using (order_id)
    where orders.route != 'draw'
),

allowed_splits as (
    select
        splits.*,
        if(settings.exact_strands, splits.wire_count, null) as counted_wires
    from splits
    cross join clean.settings as settings
    where
        if(
            splits.route = 'bunch' and splits.wip_lots is not null,
            splits.lots = splits.wip_lots,
            not settings.whole_spools or splits.spool_count % splits.lots = 0
        )
),

component_counts as (
    select distinct
        order_id,
        components
    from derived.routings
    where stage = 1
),

drawn as (
    select
        allowed_splits.order_id,
        counts.components,
        allowed_splits.lots,
        allowed_splits.spool_count * allowed_splits.spool_kg
        / (counts.components * allowed_splits.lots) as transfer_spool_kg,
        greatest(allowed_splits.counted_wires / counts.components, 1) as mean_wires,
        transfer_spool_kg * (floor(mean_wires) / mean_wires) as lightest_kg,
        transfer_spool_kg * (ceil(mean_wires) / mean_wires) as heaviest_kg
    from allowed_splits
    inner join component_counts as counts using (order_id)
)

select
    drawn.order_id,
    drawn.components,
    drawn.lots,
    spool_types.spool_type,
    drawn.transfer_spool_kg
from drawn
inner join clean.spool_types as spool_types
    on drawn.lightest_kg >= spool_types.min_kg - 1e-9 and drawn.heaviest_kg <= spool_types.max_kg + 1e-9
union all
select
    order_id,
    wip_components as components,
    lots,
    wip_spool_type as spool_type,
    spool_count * spool_kg / (wip_components * lots) as transfer_spool_kg
from allowed_splits
where route = 'bunch'
union all
select
    begun.order_id,
    begun.components,
    begun.lots,
    begun.spool_type,
    orders.spool_count * orders.spool_kg / (begun.components * begun.lots) as transfer_spool_kg
from derived.begun_orders as begun
inner join clean.orders as orders using (order_id)
where orders.route != 'draw'
