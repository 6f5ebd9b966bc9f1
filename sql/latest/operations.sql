-- The rows of results.operations that the latest run wrote.
from results.operations
where run_id in (select run.run_id from latest.run as run)
