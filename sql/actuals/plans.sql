-- One row for each plan that has been in force: for each `as_of`, the last run before a later snapshot was planned.
-- Scenarios, tuning sweeps, failed and withdrawn runs never count, here or in any view of this schema.
--
-- as_of: When it came into force.
-- next_as_of: When the next plan took over. Blank for the one still in force.
-- next_run_id: That next plan.
with runs as (
    select
        run_id,
        label,
        as_of,
        finished_utc,
        as_of < max(as_of) over (order by finished_utc, run_id) as is_replay
    from results.runs
    where kind = 'plan'
),

in_force as (
    from runs
    qualify row_number() over (partition by as_of order by is_replay asc, finished_utc desc, run_id desc) = 1
)

select
    run_id,
    label,
    as_of,
    lead(as_of) over (order by as_of) as next_as_of,
    lead(run_id) over (order by as_of) as next_run_id
from in_force
order by as_of
