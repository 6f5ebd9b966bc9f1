-- One row for each machine and day, from the first snapshot to the newest: the hours that it worked, beside those that
-- the plans in force had for it. Work that no snapshot confirmed is missing: see `actuals.weeks.unconfirmed_orders`.
--
-- day: The calendar day. The first and the last count only from and to the snapshot.
-- up_hours: The hours in which it was not in `actuals.stops`.
-- busy_hours: Those of them in which an operation was under way. One that was interrupted counts from start to end.
-- planned_busy_hours: The hours in which it was to work, without the stops that were foreseen.
-- utilisation_share: `busy_hours` over `up_hours`, from 0 to 1.
with snapshots as (
    select
        as_of,
        lead(as_of) over (order by as_of) as next_as_of
    from history.snapshots
),

machines as (
    select
        listed.machine_id,
        arg_max(listed.stage, as_of) as stage,
        arg_max(listed.location, as_of) as location,
        min(as_of) as start,
        max(coalesce(snapshots.next_as_of, as_of)) as "end"
    from history.machines as listed
    inner join snapshots using (as_of)
    group by all
),

spans as (
    select machine_id, 'listed' as kind, start, "end" from machines -- noqa: LT09
    union all
    select machine_id, 'down' as kind, start, "end" from actuals.stops -- noqa: LT09
    union all
    select
        machine_id,
        'busy' as kind,
        actual_start as start,
        coalesce(actual_end, paused_since, reported_as_of) as "end"
    from actuals.confirmations
    union all
    select
        work.machine_id,
        'planned' as kind,
        work.start,
        least(work."end", plans.next_as_of) as "end"
    from history.operations as work
    inner join actuals.plans as plans using (as_of)
    where work.start < coalesce(plans.next_as_of, (select max(snapshots.as_of) from snapshots))
    union all
    select
        stops.machine_id,
        'foreseen' as kind,
        stops.start,
        least(stops."end", snapshots.next_as_of) as "end"
    from history.stops as stops
    inner join snapshots using (as_of)
    where stops.was_foreseen and stops.start < snapshots.next_as_of
),

-- Each span opens and closes, and each midnight is a moment too, so that no stretch between two moments spans days.
moments as (
    select
        machine_id,
        kind,
        unnest([start, "end"]) as moment,
        unnest([1, -1]) as step
    from spans
    union all
    select
        machine_id,
        'midnight' as kind,
        unnest(generate_series(date_trunc('day', start), "end", interval 1 day)) as moment,
        0 as step
    from machines
),

stretches as (
    select
        machine_id,
        moment::date as day,
        epoch(lead(moment) over along - moment) as seconds,
        sum(sum(case when kind = 'listed' then step else 0 end)) over along > 0 as is_listed,
        sum(sum(case when kind = 'down' then step else 0 end)) over along = 0 as is_up,
        sum(sum(case when kind = 'busy' then step else 0 end)) over along > 0 as is_busy,
        sum(sum(case when kind = 'planned' then step else 0 end)) over along > 0 as is_planned,
        sum(sum(case when kind = 'foreseen' then step else 0 end)) over along = 0 as was_to_be_up
    from moments
    group by machine_id, moment
    window along as (partition by machine_id order by moment rows unbounded preceding)
)

select
    stretches.day,
    machine_id,
    machines.stage,
    machines.location,
    sum(stretches.seconds * stretches.is_up::int) / 3600 as up_hours,
    sum(stretches.seconds * (stretches.is_up and stretches.is_busy)::int) / 3600 as busy_hours,
    sum(stretches.seconds * (stretches.was_to_be_up and stretches.is_planned)::int) / 3600 as planned_busy_hours,
    busy_hours / nullif(up_hours, 0) as utilisation_share
from stretches
inner join machines using (machine_id)
where stretches.is_listed
group by stretches.day, machine_id, machines.stage, machines.location
order by stretches.day, machines.stage, machine_id
