-- One row for each machine of each snapshot.
--
-- as_of: The snapshot.
-- rollers: Those of a buncher.
-- diameter_mm: What it was set up for.
select
    getvariable('as_of') as as_of,
    machine_id,
    stage,
    location,
    rollers,
    nullif(diameter_mm, 0) as diameter_mm
from clean.machines
where run_id = getvariable('run_id')
