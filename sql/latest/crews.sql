-- The rows of kpi.crews that the latest run wrote.
from kpi.crews
where run_id in (select run.run_id from latest.run as run)
