-- The rows of kpi.totals that the latest run wrote.
from kpi.totals
where run_id in (select run.run_id from latest.run as run)
