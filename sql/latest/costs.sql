-- The rows of kpi.costs that the latest run wrote.
from kpi.costs
where run_id in (select run.run_id from latest.run as run)
