-- One row for each operation that the floor has confirmed in any snapshot's `progress`, as it was last reported.
-- Work that was only assumed, as by `on_schedule`, is left out.
--
-- reported_run_id: The run whose snapshot last reported it.
-- actual_start: When it began.
-- actual_end: When it ended. Blank if it was still running when last reported.
-- routed_hours: What its routing allows: the order's hours on that machine, shared among the lots.
-- actual_hours: From its start to its end, changeover included, less `actuals.stops`. Blank if it has no end, or if
-- the plant has shifts and it began before the first stored plan.
with reported as (
    select
        progress.*,
        plans.as_of
    from derived.progress as progress
    inner join actuals.plans as plans using (run_id)
    where progress.line is not null
),

-- Lot numbers change between snapshots, times are corrected, and an ERP may drop finished lots.
newest as (
    select
        own.run_id,
        own.order_id,
        own.stage,
        own.began_on as machine_id,
        own.began,
        if(own.state = 'finished', own."end", null) as ended,
        if(own.machine_id = own.began_on, own.hours, null) / if(own.stage = 1, 1, own.lots) as routed_hours
    from reported as own
    anti join reported as later
        on
            own.order_id = later.order_id
            and own.stage = later.stage
            and own.as_of < later.as_of
            and (
                own.stage = 1
                or own.state != 'finished'
                or (own.began_on = later.began_on and (own.began = later.began or own."end" > later.began))
            )
),

paused as (
    select
        newest.order_id,
        newest.machine_id,
        newest.began,
        sum(epoch(least(stops."end", newest.ended) - greatest(stops.start, newest.began))) as seconds
    from newest
    inner join actuals.stops as stops
        on newest.machine_id = stops.machine_id and newest.ended > stops.start and newest.began < stops."end"
    group by all
)

select
    newest.order_id,
    newest.stage,
    newest.machine_id,
    newest.began as actual_start,
    newest.ended as actual_end,
    newest.routed_hours,
    case
        when
            newest.began >= (select min(plans.as_of) from actuals.plans as plans)
            or newest.run_id not in (select shifts.run_id from clean.shifts as shifts)
            then (epoch(newest.ended - newest.began) - coalesce(paused.seconds, 0)) / 3600
    end as actual_hours,
    newest.run_id as reported_run_id
from newest
left join paused using (order_id, machine_id, began)
order by newest.began, newest.machine_id
