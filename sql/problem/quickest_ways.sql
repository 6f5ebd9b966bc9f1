-- A working step: one row for each of the `held` orders, with the way in which it runs soonest in an empty plant.
-- Its lots run side by side, each on the buncher that would end it first. Changeovers and transport are left out.
with ways as (
    select combinations.*
    from derived.combinations as combinations
    semi join held using (order_id)
),

loads as (
    select
        order_id,
        components,
        spool_type,
        max(lots) as most_lots
    from ways
    group by all
),

ranked as (
    select
        loads.*,
        routings.machine_id,
        routings.hours,
        row_number() over (
            partition by loads.order_id, loads.components, loads.spool_type order by routings.hours, routings.machine_id
        ) as place
    from loads
    inner join derived.routings as routings on loads.order_id = routings.order_id
    inner join derived.buncher_fits as fits
        on
            routings.machine_id = fits.machine_id
            and loads.components is not distinct from fits.components
            and loads.spool_type is not distinct from fits.spool_type
),

-- The buncher in place p takes one lot in p at most. Its k-th lot ends after k times its hours, over the lot count.
bunchers as (
    select
        ranked.order_id,
        ranked.components,
        ranked.spool_type,
        list_sort(list(ranked.hours * turns.turn)) as end_hours,
        arg_min(ranked.machine_id, ranked.place) as buncher_id
    from ranked
    cross join unnest(generate_series(1, ranked.most_lots // ranked.place)) as turns (turn)
    group by all
)

select
    ways.order_id,
    ways.machine_id,
    bunchers.buncher_id,
    coalesce(ways.draw_hours, 0) as draw_hours,
    coalesce(bunchers.end_hours[ways.lots] / ways.lots, 0) as bunch_hours
from ways
left join bunchers
    on
        ways.order_id = bunchers.order_id
        and ways.components is not distinct from bunchers.components
        and ways.spool_type is not distinct from bunchers.spool_type
qualify
    row_number() over (
        partition by ways.order_id
        order by coalesce(ways.draw_hours, 0) + bunch_hours, ways.machine_id, ways.lots, ways.spool_type
    ) = 1
order by ways.order_id
