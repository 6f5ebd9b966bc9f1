-- The rows of results.paces that the latest run wrote.
from results.paces
where run_id in (select run.run_id from latest.run as run)
