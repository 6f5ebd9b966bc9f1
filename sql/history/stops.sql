-- One row for each stop or gap between shifts that a snapshot foresaw before the next one, and for each past stop,
-- with the first snapshot that listed it so.
--
-- as_of: The snapshot.
-- start: When the machine stopped, or was to.
-- end: When it ran again, or was to. A past stop ends by `as_of`.
-- was_foreseen: Whether it lay ahead of `as_of`, so that the plan allowed for it.
with past as (
    select
        machine_id,
        start,
        least("end", getvariable('as_of')) as "end"
    from clean.downtime
    where run_id = getvariable('run_id') and start < getvariable('as_of')
    except
    select
        machine_id,
        start,
        "end"
    from history.stops
    where not was_foreseen and as_of < getvariable('as_of')
)

select
    getvariable('as_of') as as_of,
    machine_id,
    start,
    "end",
    false as was_foreseen
from past
union all
select
    getvariable('as_of') as as_of,
    machine_id,
    greatest(start, getvariable('as_of')) as start,
    "end",
    true as was_foreseen
from derived.downtime
where run_id = getvariable('run_id') and "end" > getvariable('as_of')
