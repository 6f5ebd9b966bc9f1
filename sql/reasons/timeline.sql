-- A working step: the time of each machine that runs a late order, cut into stretches of one activity: run,
-- changeover, stop, off_shift, not_free, setter or idle. A pause within an operation has that operation's order.
-- A stretch may be empty.
with watched as (
    select
        machine_id,
        max("end") as last_end
    from reasons.operations
    where is_late
    group by all
),

work as (
    from reasons.operations
    where "end" > start
),

outages as (
    select
        machine_id,
        start,
        "end"
    from clean.downtime
    union all by name
    select
        watched.machine_id,
        skipped.*
    from watched cross join clean.clock_changes as skipped
),

spans as (
    select * from work
    union all by name
    select * from derived.downtime
    union all by name
    select outages.* replace (greatest(outages.start, snapshot.as_of) as start)
    from outages cross join clean.snapshot as snapshot
    where outages."end" > snapshot.as_of
    union all by name
    select
        machines.machine_id,
        snapshot.as_of as start,
        greatest(machines.available_from, snapshot.as_of) as "end"
    from clean.machines as machines
    cross join clean.snapshot as snapshot
),

edges as (
    select distinct
        machine_id,
        unnest([start, "end"]) as start
    from spans
    union
    select
        machine_id,
        waits_from as start
    from work
),

stretches as (
    select
        edges.machine_id,
        edges.start,
        lead(edges.start) over (partition by edges.machine_id order by edges.start) as "end",
        exists(
            select 1 from outages
            where outages.machine_id = edges.machine_id and outages.start <= edges.start and outages."end" > edges.start
        ) as is_outage
    from edges
    inner join watched on edges.machine_id = watched.machine_id and edges.start <= watched.last_end
    qualify "end" is not null
),

labelled as (
    select
        stretches.*,
        if(work."end" > stretches.start, work.order_id, null) as order_id,
        work.changeover_causes,
        case
            when stops."end" > stretches.start then if(stretches.is_outage, 'stop', 'off_shift')
            when work."end" > stretches.start then 'run'
            when machines.available_from > stretches.start then 'not_free'
            when coming.waits_from <= stretches.start then 'setter'
            else 'idle'
        end as activity,
        if(activity = 'run', epoch(stretches."end" - stretches.start), 0) as seconds,
        sum(seconds) over (partition by stretches.machine_id, work.start order by stretches.start) as worked_seconds,
        coalesce(work.changeover_hours, 0) * 3600 - (worked_seconds - seconds) as changeover_left,
        stretches.start + to_seconds(least(greatest(changeover_left, 0), seconds)) as runs_from
    from stretches
    inner join clean.machines as machines on stretches.machine_id = machines.machine_id
    asof left join work on stretches.machine_id = work.machine_id and stretches.start >= work.start
    asof left join work as coming on stretches.machine_id = coming.machine_id and stretches.start < coming.start
    asof left join derived.downtime as stops
        on stretches.machine_id = stops.machine_id and stretches.start >= stops.start
)

select
    machine_id,
    order_id,
    changeover_causes,
    unnest(['changeover', activity]) as activity,
    unnest([start, runs_from]) as start,
    unnest([runs_from, "end"]) as "end"
from labelled
