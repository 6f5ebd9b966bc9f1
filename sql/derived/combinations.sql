-- One row for each feasible way to make an order: a drawing machine, a lot count and a spool type that the machine
-- and at least one of the order's bunchers take. Stock has no machine; an order that is only drawn has no lots or type.
-- A begun order has only the way in which it was begun, which needs a buncher only if lots are left.
-- An order with `fixed_lots` has only the nearest count. Past the setting `max_lots`, another has only its fewest lots.
--
-- draw_hours: The time to draw the order on this machine, without changeover.
-- max_lots: The largest lot count that the order can have on this machine.
-- close_bunchers: The order's fitting bunchers that have within one roller of the components.
with drawings as (
    select
        routings.order_id,
        routings.machine_id,
        routings.components,
        routings.hours as draw_hours,
        orders.route
    from derived.routings as routings
    inner join clean.orders as orders using (order_id)
    anti join derived.begun_orders using (order_id)
    where routings.stage = 1
),

bunchable as (
    select
        spool_options.*,
        order_fits.close_bunchers
    from derived.spool_options as spool_options
    inner join derived.order_fits as order_fits
        on
            spool_options.order_id = order_fits.order_id
            and spool_options.components is not distinct from order_fits.components
            and spool_options.spool_type is not distinct from order_fits.spool_type
),

feasible as (
    select
        bunchable.*,
        drawings.machine_id,
        drawings.draw_hours
    from drawings
    inner join bunchable using (order_id, components)
    semi join clean.machine_spools using (machine_id, spool_type)
    union all by name
    select bunchable.*
    from bunchable
    anti join drawings using (order_id)
    anti join derived.begun_orders using (order_id)
    union all by name
    select * exclude (route)
    from drawings
    where route = 'draw'
    union all by name
    select
        begun.order_id,
        begun.machine_id,
        begun.lots,
        begun.spool_type,
        begun.components,
        begun.draw_hours,
        spool_options.transfer_spool_kg,
        order_fits.close_bunchers
    from derived.begun_orders as begun
    left join derived.spool_options as spool_options on begun.order_id = spool_options.order_id
    left join derived.order_fits as order_fits on begun.order_id = order_fits.order_id
    where begun.stranded_on is null and (begun.lots_left = 0 or order_fits.order_id is not null)
),

weighed as (
    select
        feasible.*,
        abs(feasible.lots - orders.fixed_lots) as lots_off
    from feasible
    inner join clean.orders as orders using (order_id)
)

select
    order_id,
    machine_id,
    lots,
    spool_type,
    components,
    transfer_spool_kg,
    draw_hours,
    max(lots) over (partition by order_id, machine_id) as max_lots,
    close_bunchers
from weighed
qualify
    coalesce(
        lots_off = min(lots_off) over (partition by order_id),
        lots <= (select settings.max_lots from clean.settings as settings)
        or lots = min(lots) over (partition by order_id),
        true
    )
order by order_id, machine_id, lots, spool_type
