-- One row for each valid order that has no combination, with what it would put on its spools, in words.
--
-- drawers: The drawing machines that can run it.
-- spool_weight: What a spool from those would weigh.
-- loads: The components and spool types that they could hand to a buncher. Blank if no spool type fits.
-- stock: The components and the spool type that it is in already, as stock or as begun work.
-- is_bunched_by_rates: Whether its bunchers come from `machine_rates`.
-- lacking_rollers: How many rollers it needs and its bunchers have, if they have too few.
with stranded as (
    select orders.*
    from clean.orders as orders
    anti join derived.combinations using (order_id)
),

routed as (
    select
        routings.order_id,
        list_sort(list(routings.machine_id) filter (routings.stage = 1)) as drawing_machines,
        bool_or(routings.from_rates and routings.stage = 2) as is_bunched_by_rates,
        min(routings.components) as fewest_components,
        max(routings.components) as most_components,
        max(machines.rollers + machines.portable_rollers) filter (routings.stage = 2) as most_rollers
    from derived.routings as routings
    semi join stranded using (order_id)
    inner join clean.machines as machines using (machine_id)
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

weighed as (
    select
        order_id,
        stranded.spool_count * stranded.spool_kg / routed.fewest_components as heaviest_kg,
        stranded.spool_kg / routed.most_components as lightest_kg
    from stranded
    inner join routed using (order_id)
)

select
    stranded.order_id,
    array_to_string(routed.drawing_machines, ' or ') as drawers,
    printf('%.10g kg a spool', round(weighed.heaviest_kg, 1)) || if(
        weighed.lightest_kg < weighed.heaviest_kg,
        printf(' (or down to %.10g kg, split further)', round(weighed.lightest_kg, 1)), ''
    ) || if(settings.exact_strands and stranded.wire_count is not null, ', by `exact_strands`,', '') as spool_weight,
    array_to_string(spoolable.loads, ' or ') as loads,
    concat_ws(
        ' on ', coalesce(begun.components, stranded.wip_components) || ' components',
        'spool type ' || coalesce(begun.spool_type, stranded.wip_spool_type)
    ) as stock,
    routed.is_bunched_by_rates,
    case
        when routed.fewest_components > routed.most_rollers
            then
                printf(
                    'it needs %d rollers, and none of its bunchers has more than %d',
                    routed.fewest_components, routed.most_rollers
                )
    end as lacking_rollers
from stranded
cross join clean.settings as settings
left join routed using (order_id)
left join weighed using (order_id)
left join spoolable using (order_id)
left join derived.begun_orders as begun using (order_id)
order by stranded.line
