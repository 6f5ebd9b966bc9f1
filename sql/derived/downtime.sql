-- One row for each unbroken stop of a machine after `as_of`: the snapshot's downtime and the gaps between shifts,
-- merged where they overlap or touch.
--
-- start: When the machine stops.
-- end: When it is up again.
with mondays as (
    select
        unnest(generate_series(
            date_trunc('week', snapshot.as_of)::timestamp - interval 7 day,
            snapshot.as_of + to_days(settings.calendar_days::int),
            interval 7 day
        )) as monday
    from clean.snapshot as snapshot
    cross join clean.settings as settings
),

stops as (
    select
        machine_id,
        start,
        "end"
    from clean.downtime
    union all
    select
        gaps.machine_id,
        mondays.monday + to_seconds(gaps.start_seconds) as start,
        mondays.monday + to_seconds(gaps.end_seconds) as "end"
    from derived.shift_downtime as gaps
    cross join mondays
),

upcoming as (
    select distinct
        stops.machine_id,
        greatest(stops.start, snapshot.as_of) as start,
        stops."end"
    from stops
    cross join clean.snapshot as snapshot
    where stops."end" > greatest(stops.start, snapshot.as_of)
),

marked as (
    select
        *,
        coalesce(start > max("end") over earlier, true) as opens_stop
    from upcoming
    window earlier as (partition by machine_id order by start, "end" rows between unbounded preceding and 1 preceding)
),

numbered as (
    select
        *,
        count(*) filter (opens_stop) over (partition by machine_id order by start, "end") as stop_number
    from marked
)

select
    machine_id,
    min(start) as start,
    max("end") as "end"
from numbered
group by machine_id, stop_number
order by machine_id, start
