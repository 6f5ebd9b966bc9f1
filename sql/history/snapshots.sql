-- One row for each `as_of` that has been planned: the last run for it before a later snapshot was planned.
-- Drafts, scenarios, tuning sweeps and failed runs are never here.
--
-- as_of: The snapshot's moment, by which the other tables of this schema name it.
-- run_id: The run, which may have been pruned since.
-- label: The run's label.
-- finished_utc: When the run finished, in UTC.
-- has_progress: Whether the snapshot had a `progress` table.
-- has_shifts: Whether the plant had shifts.
-- was_in_force: False if the plan was withdrawn before the next one came. What its snapshot reported still counts.
with with_progress as (
    from raw.files
    where table_name = 'progress'
)

select
    runs.as_of,
    runs.run_id,
    runs.label,
    runs.finished_utc,
    runs.run_id in (select with_progress.run_id from with_progress) as has_progress,
    runs.run_id in (select shifts.run_id from clean.shifts as shifts) as has_shifts,
    true as was_in_force
from results.runs as runs
where runs.run_id = getvariable('run_id')
