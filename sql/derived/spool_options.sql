-- One row for each way to spool an order for bunching, whatever the machines: a component count, a lot count and a
-- spool type that holds the weight. An order in stock has the ways that its `wip_` columns leave open.
-- A begun order has the one way in which it was begun, whatever its weight.
--
-- spool_sets: Blank unless the weight needs `spool_fallback`. Then how many sets of spools each lot comes from.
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
),

-- Part-filled spools come before several sets, and each pair of machines takes the type that the weight fills best.
fallen_back as (
    select distinct
        drawn.order_id,
        drawn.components,
        drawn.lots,
        spool_types.spool_type,
        greatest(ceil(drawn.heaviest_kg / spool_types.max_kg - 1e-9), 1)::bigint as sets,
        drawn.transfer_spool_kg
    from drawn
    inner join derived.fallback_loads as loads using (order_id, components)
    inner join clean.spool_types as spool_types using (spool_type)
    qualify
        (sets = 1 or min(sets) over (partition by drawn.order_id) > 1)
        and rank() over (partition by drawn.order_id, loads.pairing, drawn.lots order by sets, spool_types.min_kg) = 1
),

begun_ways as (
    select
        begun.*,
        orders.spool_count * orders.spool_kg / (begun.components * begun.lots) as kg,
        greatest(if(settings.exact_strands, orders.wire_count, null) / begun.components, 1) as mean_wires,
        ceil(kg * ceil(mean_wires) / mean_wires / spool_types.max_kg - 1e-9)::bigint as sets,
        settings.spool_fallback and orders.route = 'both' and (sets > 1 or kg < spool_types.min_kg - 1e-9) as falls_back
    from derived.begun_orders as begun
    inner join clean.orders as orders using (order_id)
    cross join clean.settings as settings
    left join clean.spool_types as spool_types on begun.spool_type = spool_types.spool_type
    where orders.route != 'draw'
)

select
    drawn.order_id,
    drawn.components,
    drawn.lots,
    spool_types.spool_type,
    drawn.transfer_spool_kg,
    null::bigint as spool_sets
from drawn
inner join clean.spool_types as spool_types
    on drawn.lightest_kg >= spool_types.min_kg - 1e-9 and drawn.heaviest_kg <= spool_types.max_kg + 1e-9
union all
select
    order_id,
    wip_components as components,
    lots,
    wip_spool_type as spool_type,
    spool_count * spool_kg / (wip_components * lots) as transfer_spool_kg,
    null as spool_sets
from allowed_splits
where route = 'bunch'
union all
select
    order_id,
    components,
    lots,
    spool_type,
    transfer_spool_kg / sets as transfer_spool_kg,
    sets as spool_sets
from fallen_back
union all
select
    order_id,
    components,
    lots,
    spool_type,
    kg / if(falls_back, sets, 1) as transfer_spool_kg,
    if(falls_back, sets, null) as spool_sets
from begun_ways
