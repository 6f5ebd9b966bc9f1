-- The rows of results.changes that the latest run wrote.
from results.changes
where run_id in (select run.run_id from latest.run as run)
