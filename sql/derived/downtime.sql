-- One row for each unbroken stop of a machine after `as_of`: the snapshot's downtime, the hour that a clock change
-- skips, and the gaps between shifts that no overtime fills, merged where they overlap or touch.
--
-- start: When the machine stops.
-- end: When it is up again; 9999-12-31 if never.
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

spans as (
    select * from clean.downtime
    union all by name
    select * rename (available_from as "end") from clean.machines
    where available_from = '9999-12-31'
    union all by name
    select
        machines.machine_id,
        skipped.*
    from clean.machines as machines cross join clean.clock_changes as skipped
    union all by name
    select
        *,
        'overtime' as kind
    from clean.overtime
    union all by name
    select
        gaps.machine_id,
        'gap' as kind,
        mondays.monday + to_seconds(gaps.start_seconds) as start,
        mondays.monday + to_seconds(gaps.end_seconds) as "end"
    from derived.shift_downtime as gaps
    cross join mondays
),

edges as (
    select
        spans.machine_id,
        coalesce(spans.kind, 'stop') as kind,
        unnest([greatest(spans.start, snapshot.as_of), spans."end"]) as moment,
        unnest([1, -1]) as step
    from spans
    cross join clean.snapshot as snapshot
    where spans."end" > greatest(spans.start, snapshot.as_of)
),

states as (
    select distinct
        machine_id,
        moment,
        sum(if(kind = 'stop', step, 0)) over so_far > 0
        or (sum(if(kind = 'gap', step, 0)) over so_far > 0 and sum(if(kind = 'overtime', step, 0)) over so_far = 0)
            as is_down
    from edges
    window so_far as (partition by machine_id order by moment)
),

changes as (
    select *
    from states
    qualify is_down != lag(is_down, 1, false) over (partition by machine_id order by moment)
)

select
    machine_id,
    moment as start,
    lead(moment) over (partition by machine_id order by moment) as "end"
from changes
qualify is_down
order by machine_id, start
