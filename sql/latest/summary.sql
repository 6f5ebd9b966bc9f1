-- The rows of kpi.summary that the latest run wrote.
from kpi.summary
where run_id in (select run.run_id from latest.run as run)
