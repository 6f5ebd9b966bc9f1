-- The rows of results.delays that the latest run wrote.
from results.delays
where run_id in (select run.run_id from latest.run as run)
