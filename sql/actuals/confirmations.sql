-- One row for each operation that the floor has confirmed in any snapshot's `progress`, as it was last reported.
-- Work that was only assumed, as by `on_schedule`, is left out.
--
-- reported_run_id: The run whose snapshot last reported it.
-- actual_end: When it ended. Blank if it was running or paused when last reported.
-- actual_hours: From its start to its end, changeover included, less `actuals.stops`. Blank if it has no end, or if
-- the plant has shifts and it began before the first stored plan.
-- paused_since: When work on it stopped, if it was paused when last reported.
-- interrupted: Whether it has been paused, or has run on several machines. `actual_hours` includes the pauses.
-- reported_as_of: The snapshot that last reported it.
-- twin: Counts from 1 an order's lots that began on one machine at one time.
with newest as (
    select own.* replace (row_number() over alike as twin)
    from history.confirmations as own
    -- Lot numbers change between snapshots, times are corrected, and an ERP may drop finished lots.
    anti join history.confirmations as later
        on
            own.order_id = later.order_id
            and own.stage = later.stage
            and own.last_as_of < later.last_as_of
            and (
                own.stage = 1
                or own.actual_end is null
                or (
                    own.machine_id = later.machine_id
                    and (own.actual_start = later.actual_start or own.actual_end > later.actual_start)
                )
            )
    window alike as (partition by own.order_id, own.machine_id, own.actual_start order by own.actual_end, own.twin)
),

paused as (
    select
        newest.order_id,
        newest.machine_id,
        newest.actual_start,
        newest.twin,
        sum(epoch(least(stops."end", newest.actual_end) - greatest(stops.start, newest.actual_start))) as seconds
    from newest
    inner join actuals.stops as stops
        on
            newest.machine_id = stops.machine_id
            and newest.actual_end > stops.start
            and newest.actual_start < stops."end"
    group by all
)

select
    newest.order_id,
    newest.stage,
    newest.machine_id,
    newest.actual_start,
    newest.actual_end,
    newest.routed_hours,
    case
        when newest.actual_start >= (select min(known.as_of) from history.snapshots as known) or not reporter.has_shifts
            then (epoch(newest.actual_end - newest.actual_start) - coalesce(paused.seconds, 0)) / 3600
    end as actual_hours,
    reporter.run_id as reported_run_id,
    newest.paused_since,
    newest.interrupted,
    reporter.as_of as reported_as_of,
    newest.lots,
    newest.components,
    newest.done_kg,
    newest.twin
from newest
left join paused using (order_id, machine_id, actual_start, twin)
inner join history.snapshots as reporter on newest.last_as_of = reporter.as_of
order by newest.actual_start, newest.machine_id
