-- One row for each operation that the floor has confirmed in any snapshot's `progress`, as it was last reported.
-- Work that was only assumed, as by `on_schedule`, is left out.
--
-- reported_run_id: The run whose snapshot last reported it.
-- actual_end: When it ended. Blank if it was running or paused when last reported.
-- actual_hours: From its start to its end, changeover included, less `actuals.stops`. Blank if it has no end, or if
-- the plant has shifts and it began before the first stored plan.
-- paused_since: When work on it stopped, if it was paused when last reported.
-- interrupted: Whether it has been paused, or has run on several machines. `actual_hours` includes the pauses.
with newest as (
    select own.*
    from actuals.reports as own
    -- Lot numbers change between snapshots, times are corrected, and an ERP may drop finished lots.
    anti join actuals.reports as later
        on
            own.order_id = later.order_id
            and own.stage = later.stage
            and own.as_of < later.as_of
            and (
                own.stage = 1
                or own.actual_end is null
                or (
                    own.machine_id = later.machine_id
                    and (own.actual_start = later.actual_start or own.actual_end > later.actual_start)
                )
            )
),

paused as (
    select
        newest.order_id,
        newest.machine_id,
        newest.actual_start,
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
        when
            newest.actual_start >= (select min(plans.as_of) from actuals.plans as plans)
            or newest.run_id not in (select shifts.run_id from clean.shifts as shifts)
            then (epoch(newest.actual_end - newest.actual_start) - coalesce(paused.seconds, 0)) / 3600
    end as actual_hours,
    newest.run_id as reported_run_id,
    newest.paused_since,
    newest.interrupted
from newest
left join paused using (order_id, machine_id, actual_start)
order by newest.actual_start, newest.machine_id
