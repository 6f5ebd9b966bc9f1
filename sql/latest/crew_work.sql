-- The rows of results.crew_work that the latest run wrote.
from results.crew_work
where run_id in (select run.run_id from latest.run as run)
