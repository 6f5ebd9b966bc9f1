-- One row for each valid order that no combination of machines can make.
--
-- column_name: The column of `orders` to look at first.
-- reason: Why not, in plain words.
-- remedy: What would let it be planned.
with stranded as (
    select orders.*
    from clean.orders as orders
    anti join derived.combinations using (order_id)
),

routed as (
    select
        order_id,
        list_sort(list(machine_id) filter (stage = 1)) as drawing_machines,
        if(bool_or(from_rates and stage = 2), 'a band in machine_rates for', 'a routing to') as way_to,
        min(components) as fewest_components,
        max(components) as most_components
    from derived.routings
    where order_id in (select stranded.order_id from stranded)
    group by all
),

spoolable as (
    select
        order_id,
        list_sort(list(distinct components || ' components on spool type ' || spool_type)) as loads
    from derived.spool_options
    semi join stranded using (order_id)
    inner join derived.routings using (order_id, components)
    semi join clean.machine_spools using (machine_id, spool_type)
    group by all
),

described as (
    select
        stranded.order_id,
        stranded.line,
        stranded.spool_count * stranded.spool_kg / routed.fewest_components as heaviest_kg,
        stranded.spool_kg / routed.most_components as lightest_kg,
        printf('%.10g kg a spool', round(heaviest_kg, 1)) || if(
            lightest_kg < heaviest_kg, printf(' (or down to %.10g kg, split further)', round(lightest_kg, 1)), ''
        ) as spool_weight,
        concat_ws(
            ' on ', coalesce(begun.components, stranded.wip_components) || ' components',
            'spool type ' || coalesce(begun.spool_type, stranded.wip_spool_type)
        ) as stock,
        array_to_string(routed.drawing_machines, ' or ') as drawers,
        routed.way_to || ' a buncher with that spool type and enough rollers.' as another_buncher,
        if(faults.has_machine, '; ' || faults.reason, '') as also,
        case
            when begun.stranded_on is not null
                then [
                    'order_id',
                    'it is running on ' || begun.stranded_on || ', which stops for good, and no other can finish it',
                    'Give the stop its end, if it has one, or let another machine run the order.'
                ]
            when not faults.has_machine then ['order_id', faults.reason, faults.remedy]
            when begun.order_id is not null
                then ['order_id', 'none of its bunchers takes ' || stock || ', as begun', 'Add ' || another_buncher]
            when stranded.route = 'bunch'
                then [
                    'wip_spool_type', 'none of its bunchers takes ' || stock,
                    'Correct its wip_ columns, or add ' || another_buncher
                ]
            when spoolable.loads is null
                then [
                    'spool_kg', spool_weight || ' fits no type that ' || drawers || ' takes',
                    'Correct spool_kg or spool_count, or add a spool type that holds the weight to machine_spools.'
                ]
            else [
                'order_id', 'none of its bunchers takes ' || array_to_string(spoolable.loads, ' or '),
                'Add ' || another_buncher
            ]
        end as verdict
    from stranded
    left join routed using (order_id)
    left join spoolable using (order_id)
    left join derived.begun_orders as begun using (order_id)
    left join derived.routing_faults as faults
        on stranded.order_id = faults.order_id and (begun.order_id is null or faults.stage = 2)
    qualify row_number() over (partition by stranded.order_id order by faults.has_machine, faults.stage) = 1
)

select
    order_id,
    line,
    verdict[1] as column_name,
    verdict[2] || also as reason,
    verdict[3] as remedy
from described
order by line
