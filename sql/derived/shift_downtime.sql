-- One row for each gap between a machine's shifts in a week that repeats. A machine follows its own shifts, or else its
-- location's, or else the plant's.
--
-- start_seconds: When the gap begins, after Monday 00:00.
-- end_seconds: When it ends, perhaps in the next week.
with followed as (
    select
        machines.machine_id,
        shifts.start_seconds,
        shifts.end_seconds
    from clean.machines as machines
    inner join clean.shifts as shifts
        on
            coalesce(shifts.machine_id, machines.machine_id) = machines.machine_id
            and coalesce(shifts.location, machines.location) = machines.location
    qualify
        rank() over (partition by machines.machine_id order by shifts.machine_id is null, shifts.location is null) = 1
),

-- The weeks before and after close the gaps that wrap around Monday.
three_weeks as (
    select
        followed.machine_id,
        followed.start_seconds + weeks.shift_seconds as start_seconds,
        followed.end_seconds + weeks.shift_seconds as end_seconds
    from followed
    cross join (values (-604800), (0), (604800)) as weeks (shift_seconds)
),

gaps as (
    select
        machine_id,
        max(end_seconds) over earlier as gap_start,
        start_seconds as gap_end
    from three_weeks
    window earlier as (partition by machine_id order by start_seconds rows between unbounded preceding and 1 preceding)
)

select
    machine_id,
    gap_start as start_seconds,
    gap_end as end_seconds
from gaps
where gap_start < gap_end and gap_start between 0 and 604799
order by machine_id, start_seconds
