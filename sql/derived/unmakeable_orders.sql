-- One row for each valid order that no combination of machines can make.
--
-- column_name: The column of `orders` to look at first.
-- reason: Why not, in plain words.
-- remedy: What would let it be planned.
with carriable as (
    select distinct order_id from derived.fallback_loads
),

described as (
    select
        orders.order_id,
        orders.line,
        if(stranded.is_bunched_by_rates, 'a band in machine_rates for', 'a routing to') as a_way_to,
        a_way_to || ' a buncher with that spool type and enough rollers.' as another_buncher,
        'Set spool_fallback = true to make it on part-filled spools or several sets, or add ' as fall_back_or_add,
        if(faults.has_machine, '; ' || faults.reason, '') as lost_machines,
        case
            when begun.stranded_on is not null
                then [
                    'order_id',
                    'it has begun on ' || begun.stranded_on || ', which stops for good, and no other can finish it',
                    'Give the stop its end, if it has one, or let another machine run the order.'
                ]
            when not faults.has_machine then ['order_id', faults.reason, faults.remedy]
            when begun.order_id is not null
                then ['order_id', 'none of its bunchers takes ' || stranded.stock, 'Add ' || another_buncher]
            when orders.route = 'bunch'
                then [
                    'wip_spool_type', 'none of its bunchers takes ' || stranded.stock,
                    'Correct its wip_ columns, or add ' || another_buncher
                ]
            when stranded.lacking_rollers is not null
                then ['order_id', stranded.lacking_rollers, 'Add ' || a_way_to || ' a buncher with enough rollers.']
            when carriable.order_id is null
                then [
                    'order_id', 'no buncher with enough rollers for it shares a spool type with ' || stranded.drawers,
                    'Add a spool type that both take to machine_spools, or add ' || a_way_to || ' another buncher.'
                ]
            when stranded.loads is null
                then [
                    'spool_kg', stranded.spool_weight || ' fits no type that ' || stranded.drawers || ' takes',
                    fall_back_or_add || 'a spool type that holds the weight to machine_spools.'
                ]
            else ['order_id', 'none of its bunchers takes ' || stranded.loads, fall_back_or_add || another_buncher]
        end as verdict
    from derived.stranded_orders as stranded
    inner join clean.orders as orders on stranded.order_id = orders.order_id
    left join derived.begun_orders as begun on stranded.order_id = begun.order_id
    left join carriable on stranded.order_id = carriable.order_id
    left join derived.routing_faults as faults
        on stranded.order_id = faults.order_id and (begun.order_id is null or faults.stage = 2)
    qualify row_number() over (partition by stranded.order_id order by faults.has_machine, faults.stage) = 1
)

select
    order_id,
    line,
    verdict[1] as column_name,
    verdict[2] || lost_machines as reason,
    verdict[3] as remedy
from described
order by line
