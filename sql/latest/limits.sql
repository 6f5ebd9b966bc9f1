-- The rows of results.limits that the latest run wrote.
from results.limits
where run_id in (select run.run_id from latest.run as run)
