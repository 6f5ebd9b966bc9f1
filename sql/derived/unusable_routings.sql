-- One row for each routing that no plan can use. These are taken out of `derived.routings`.
--
-- hours: The time to run the whole order, without changeover.
-- from_rates: Whether the row was worked out from `machine_rates`.
-- cause: out_of_service if the machine never runs again; no_time_left if it goes out of service too soon;
--   absurd_hours if its rate gives more hours than a routing may have.
-- out_from: When the machine goes out of service, if it does.
with begun as (
    select distinct order_id from clean.progress
),

fitting as (
    select
        last_routings.*,
        orders.due,
        routings.hours + if(routings.stage = 2, machines.changeover_hours, 0) as needed_hours,
        begun.order_id is not null as has_begun,
        cut_off.order_id is not null as is_cut_off,
        -- Where other bunchers can take the rest, room for the smallest lot is enough.
        needed_hours / if(routings.stage = 1 or last_routings.is_only_machine, 1, orders.spool_count)
        <= last_routings.order_hours_left as fits_alone
    from derived.last_routings as last_routings
    inner join derived.routings as routings using (order_id, machine_id)
    inner join clean.orders as orders using (order_id)
    inner join clean.machines as machines using (machine_id)
    left join begun using (order_id)
    left join derived.cut_off_routings as cut_off using (order_id, machine_id)
),

-- The orders that depend on one machine get its last hours by due date.
judged as (
    select
        order_id,
        machine_id,
        out_from,
        case
            when machine_hours_left = 0 then 'out_of_service'
            when is_cut_off then 'no_time_left'
            when has_begun then null
            when not fits_alone then 'no_time_left'
            when
                is_only_machine
                and sum(needed_hours) filter (is_only_machine and fits_alone and not has_begun) over by_due
                > machine_hours_left
                then 'no_time_left'
        end as verdict
    from fitting
    window by_due as (partition by machine_id order by due, order_id)
)

select
    routings.order_id,
    routings.stage,
    routings.machine_id,
    routings.hours,
    routings.components,
    routings.from_rates,
    case
        when routings.from_rates and not coalesce(routings.hours <= 24 * 3660, false) then 'absurd_hours'
        else judged.verdict
    end as cause,
    judged.out_from
from derived.routings as routings
left join judged using (order_id, machine_id)
where cause is not null
order by routings.order_id, routings.machine_id
