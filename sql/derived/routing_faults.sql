-- One row for each stage of an order that has no machine left, or has lost some.
--
-- has_machine: Whether some machine can still run that stage of the order.
-- reason: What is missing, in plain words.
-- remedy: What would mend it.
with needed as (
    select
        orders.order_id,
        orders.wire_count,
        stages.stage,
        stages.machine
    from clean.orders as orders
    cross join (values (1::bigint, 'bunch', 'drawing machine'), (2, 'draw', 'buncher')) as stages (stage, skip, machine)
    where orders.route != stages.skip
),

sources as (
    select
        stage,
        bool_or(machine_id in (select rates.machine_id from clean.machine_rates as rates)) as has_rates,
        bool_or(machine_id in (select given.machine_id from clean.routings as given)) as has_routings
    from clean.machines
    group by stage
),

lost as (
    select
        order_id,
        stage,
        bool_and(cause = 'absurd_hours') as is_absurd,
        array_to_string(list(
            machine_id || case cause
                when 'out_of_service' then ' is out of service'
                when 'no_time_left' then ' has no time for it before it goes out of service at ' || out_from
                else printf(' would take %.3g hours at its rate, past the limit of 87,840', coalesce(hours, 'inf'))
            end
            order by machine_id
        )[:3], '; ') || if(count(*) > 3, '; and ' || count(*) - 3 || ' more', '') as causes
    from derived.unusable_routings
    group by all
),

routed as (
    select distinct
        order_id,
        stage
    from derived.routings
)

select
    needed.order_id,
    needed.stage,
    routed.order_id is not null as has_machine,
    case
        when has_machine then lost.causes
        when lost.causes is not null then 'no ' || needed.machine || ' can run it: ' || lost.causes
        else 'no ' || needed.machine || ' has a routing or a rate for it'
    end as reason,
    case
        when lost.is_absurd then 'Check its diameter_mm, wire_count and weight, the speeds, and the units of all these.'
        when lost.causes is not null
            then 'Give the stop its end, if it has one, or let another ' || needed.machine || ' run the order.'
        when sources.has_rates and needed.wire_count is null
            then 'Give its wire_count, which rates need' || if(sources.has_routings, ', or add its routings.', '.')
        when sources.has_rates and not sources.has_routings
            then 'Check its diameter_mm, wire_count and tinned, or add a band for them to machine_rates.'
        when not exists (select 1 from clean.routings) and exists (select 1 from clean.machine_rates)
            then 'Add a band for a ' || needed.machine || ' to machine_rates, or correct the order''s route.'
        else 'Add a stage ' || needed.stage || ' routing, on a machine that is in machines.'
    end as remedy
from needed
left join routed on needed.order_id = routed.order_id and needed.stage = routed.stage
left join lost on needed.order_id = lost.order_id and needed.stage = lost.stage
left join sources on needed.stage = sources.stage
where not has_machine or lost.causes is not null
order by needed.order_id, needed.stage
