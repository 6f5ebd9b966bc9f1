-- The rows of results.goal that the latest run wrote.
from results.goal
where run_id in (select run.run_id from latest.run as run)
