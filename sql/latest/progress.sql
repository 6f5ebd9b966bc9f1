-- The rows of derived.progress that the latest run wrote.
from derived.progress
where run_id in (select run.run_id from latest.run as run)
