-- The rows of results.late_reasons that the latest run wrote.
from results.late_reasons
where run_id in (select run.run_id from latest.run as run)
