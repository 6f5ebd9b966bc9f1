-- The rows of results.waits that the latest run wrote.
from results.waits
where run_id in (select run.run_id from latest.run as run)
