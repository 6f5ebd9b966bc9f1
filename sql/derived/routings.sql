-- One row for each machine that can run an order. An order with no routing for a stage that it needs gets its routings
-- from the machines' rates. Where several bands match, the most specific holds, and among those the fastest.
--
-- hours: The time to run the whole order, without changeover.
-- from_rates: Whether the row was worked out from `machine_rates`.
-- rate_line: The line of `machine_rates` that it was worked out from.
-- rival_rate_line: That of a slower band which fits the order just as well, if there is one.
with needed as (
    select
        orders.*,
        stages.stage
    from clean.orders as orders
    cross join (values (1::bigint, 'bunch'), (2, 'draw')) as stages (stage, skipped_by)
    where orders.route != stages.skipped_by
),

given as not materialized (
    select
        routings.order_id,
        machines.stage,
        routings.machine_id,
        routings.hours,
        if(machines.stage = 1, routings.components, null) as components
    from clean.routings as routings
    inner join clean.machines as machines using (machine_id)
    semi join needed on routings.order_id = needed.order_id and machines.stage = needed.stage
),

unrouted as (
    select needed.*
    from needed
    anti join given using (order_id, stage)
    where needed.wire_count is not null
),

banded as (
    select
        unrouted.order_id,
        unrouted.stage,
        machines.machine_id,
        rates.line as rate_line,
        rates.metres_per_minute * coalesce(rates.efficiency, 1) as real_speed,
        (rates.tinned is null)::int + (rates.mode is null)::int as blanks,
        if(unrouted.stage = 2 or unrouted.route = 'draw', unrouted.spool_count, 0)
        * coalesce(rates.minutes_per_spool, 0) as spool_minutes,
        -- Copper weighs 8.89 g/cm³, which is 8.89 g for each metre and mm².
        unrouted.spool_count * unrouted.spool_kg * 1000
        / (8.89 * pi() / 4 * unrouted.diameter_mm * unrouted.diameter_mm * unrouted.wire_count) as strand_metres,
        if(unrouted.stage = 1, coalesce(ceil(unrouted.wire_count / machines.channels), 1), null)::bigint as components
    from clean.machine_rates as rates
    inner join clean.machines as machines using (machine_id)
    inner join unrouted
        on
            machines.stage = unrouted.stage
            and unrouted.diameter_mm between rates.min_diameter_mm and rates.max_diameter_mm
    where
        unrouted.wire_count between coalesce(rates.min_wires, 0) and coalesce(rates.max_wires, unrouted.wire_count)
        and (rates.tinned is null or rates.tinned = coalesce(unrouted.tinned, false))
        and (rates.mode is null or rates.mode = coalesce(machines.mode, 'normal'))
),

chosen as (
    select
        *,
        if(
            lead(blanks) over best_first = blanks and lead(real_speed) over best_first < real_speed,
            lead(rate_line) over best_first, null
        ) as rival_rate_line
    from banded
    window
        best_first as (
            partition by order_id, machine_id order by blanks asc, real_speed desc, spool_minutes asc, rate_line asc
        )
    qualify row_number() over best_first = 1
)

select
    *,
    false as from_rates,
    null as rate_line,
    null as rival_rate_line
from given
union all by name
select
    order_id,
    stage,
    machine_id,
    -- A drawing line makes the components one after another.
    strand_metres * coalesce(components, 1) / real_speed / 60 + spool_minutes / 60 as hours,
    components,
    true as from_rates,
    rate_line,
    rival_rate_line
from chosen
