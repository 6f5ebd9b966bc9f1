-- A working step: one row for each order of the floor's plan and of the final plan, with how that plan makes the
-- rest of it.
with begun as (
    select
        progress.order_id,
        progress.components,
        machines.location
    from derived.progress as progress
    inner join clean.machines as machines using (machine_id)
    where progress.stage = 1
),

-- The lot that was to be an order's last may be finished while another is not.
given_ends as (
    select
        order_id,
        false as is_final,
        max("end") as "end"
    from reasons.given
    group by all
),

counted as (
    select
        places.*,
        count(*) over (partition by places.is_final, places.order_id, places.machine_id) as lots_there,
        coalesce(min(places.location) filter (places.stage = 1) over whole, begun.location, orders.wip_location)
            as wire_location,
        coalesce(min(places.components) filter (places.stage = 1) over whole, begun.components, orders.wip_components)
            as wire_components,
        coalesce(given_ends."end", places."end") as last_end,
        epoch(last_end - orders.due) / 3600 as hours_past_due
    from reasons.places as places
    left join clean.orders as orders on places.order_id = orders.order_id
    left join given_ends on places.order_id = given_ends.order_id and places.is_final = given_ends.is_final
    left join begun on places.order_id = begun.order_id
    window whole as (partition by places.is_final, places.order_id)
)

select
    is_final,
    order_id,
    min(machine_id) filter (stage = 1) as drawing_machine_id,
    string_agg(machine_id || if(lots_there > 1, '×' || lots_there, ''), ', ' order by machine_id)
    filter (stage = 2 and turn = 1) as bunchers,
    nullif(count(*) filter (stage = 2), 0) as lots,
    min(spool_type) as spool_type,
    min(start) as start,
    max(last_end) as "end",
    greatest(max(hours_past_due), 0) as late_hours,
    count(*) filter (stage = 2 and location != wire_location) as moves,
    coalesce(sum(greatest(rollers - wire_components, 2 * (wire_components - rollers))) filter (stage = 2), 0)::bigint
        as roller_mismatch,
    bool_or(fate = 'replaced') as began_elsewhere,
    bool_or(run_hours is null) as lacks_routing
from counted
group by is_final, order_id
