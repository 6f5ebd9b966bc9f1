-- One row for each operation of each snapshot's plan.
--
-- as_of: The snapshot.
-- start: When it was to start, or to go on.
-- end: When it was to end.
-- had_begun: Whether it was running or paused at `as_of`.
-- moved: Whether the lot's wire was to come from another location.
select
    getvariable('as_of') as as_of,
    order_id,
    stage,
    machine_id,
    start,
    "end",
    coalesce(running or paused, false) as had_begun,
    changeover_hours,
    setup_mm,
    moved,
    roller_mismatch,
    wip_tonne_days
from results.operations
where run_id = getvariable('run_id')
