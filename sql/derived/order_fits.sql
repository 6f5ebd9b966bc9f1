-- One row for each component count and spool type on which at least one of an order's bunchers can take it.
--
-- fitting_bunchers: How many of the order's bunchers can.
-- close_bunchers: How many of those have within one roller of the components: the thesis's stage 2 flexibility.
with loads as (
    select distinct
        order_id,
        components,
        spool_type
    from derived.spool_options
),

-- As bit strings over the bunchers, so that no row is made for each order, load and buncher.
bunchers as (
    select
        machine_id,
        rollers,
        set_bit(bitstring('0', (count(*) over ())::int), (row_number() over ())::int - 1, 1) as own_bit
    from clean.machines
    where stage = 2
),

routed as (
    select
        routings.order_id,
        bit_or(bunchers.own_bit) as routed_bits
    from derived.routings as routings
    inner join bunchers using (machine_id)
    group by all
),

fitting as (
    select
        fits.components,
        fits.spool_type,
        bit_or(bunchers.own_bit) as fitting_bits,
        bit_or(bunchers.own_bit) filter (abs(bunchers.rollers - fits.components) <= 1) as close_bits
    from derived.buncher_fits as fits
    inner join bunchers using (machine_id)
    group by all
)

select
    loads.*,
    bit_count(routed.routed_bits & fitting.fitting_bits) as fitting_bunchers,
    coalesce(bit_count(routed.routed_bits & fitting.close_bits), 0) as close_bunchers
from loads
inner join routed on loads.order_id = routed.order_id
inner join fitting
    on
        loads.components is not distinct from fitting.components
        and loads.spool_type is not distinct from fitting.spool_type
where fitting_bunchers > 0
