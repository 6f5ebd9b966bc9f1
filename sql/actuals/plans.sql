-- One row for each plan that has been in force: for each `as_of`, the last run before a later snapshot was planned.
-- Drafts, scenarios, tuning sweeps and failed runs never count, here or in any view of this schema. Nor does a plan
-- that was withdrawn before the next one came.
--
-- as_of: When it came into force.
-- next_as_of: When the next plan took over. Blank for the one still in force.
-- next_run_id: That next plan.
-- label: The run's label.
select
    run_id,
    label,
    as_of,
    lead(as_of) over (order by as_of) as next_as_of,
    lead(run_id) over (order by as_of) as next_run_id
from history.snapshots
where was_in_force
order by as_of
