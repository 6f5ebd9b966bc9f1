-- The rows of results.noise that the latest run wrote.
from results.noise
where run_id in (select run.run_id from latest.run as run)
