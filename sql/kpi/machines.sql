-- One row for each machine, with its load in the final plan.
--
-- week_busy_hours: The busy hours in the seven days from `as_of`.
-- week_up_hours: The hours of those seven days in which it is available and not down.
with week as (
    select
        machines.machine_id,
        snapshot.as_of + interval 7 day as "end",
        least(greatest(machines.available_from, snapshot.as_of), snapshot.as_of + interval 7 day) as start
    from clean.machines as machines
    cross join clean.snapshot as snapshot
),

-- Each machine's week (position 0) and the part of each operation in it. Both lose the downtime that they hold.
spans as (
    select
        *,
        0 as position
    from week
    union all by name
    select
        operations.machine_id,
        operations.position,
        operations.start,
        least(operations."end", week."end") as "end"
    from results.operations as operations
    inner join week on operations.machine_id = week.machine_id and operations.start < week."end"
),

worked as (
    select
        spans.machine_id,
        spans.position,
        epoch(spans."end" - spans.start) - coalesce(
            sum(epoch(least(stops."end", spans."end") - greatest(stops.start, spans.start)))
            filter (stops.start is not null), 0
        ) as seconds
    from spans
    left join derived.downtime as stops
        on spans.machine_id = stops.machine_id and spans."end" > stops.start and spans.start < stops."end"
    group by spans.machine_id, spans.position, spans.start, spans."end"
),

weekly as (
    select
        machine_id,
        sum(if(position > 0, seconds, 0)) / 3600 as week_busy_hours,
        sum(if(position = 0, seconds, 0)) / 3600 as week_up_hours
    from worked
    group by all
)

select
    machines.machine_id,
    machines.stage,
    machines.location,
    count(work.order_id) as operations,
    coalesce(sum(work.operation_kg order by work.position), 0) as operation_kg,
    coalesce(sum(work.run_hours + work.changeover_hours order by work.position), 0) as busy_hours,
    coalesce(sum(work.changeover_hours order by work.position), 0) as changeover_hours,
    max(work."end") as last_end,
    weekly.week_busy_hours,
    weekly.week_up_hours,
    weekly.week_busy_hours / nullif(weekly.week_up_hours, 0) as utilisation_share,
    alike.machine_group
from clean.machines as machines
inner join weekly using (machine_id)
inner join measure.machine_groups as alike using (machine_id)
left join results.operations as work using (machine_id)
group by
    machines.machine_id, machines.stage, machines.location, weekly.week_busy_hours, weekly.week_up_hours,
    alike.machine_group
order by machines.stage, machines.machine_id
