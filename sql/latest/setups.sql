-- The rows of kpi.setups that the latest run wrote.
from kpi.setups
where run_id in (select run.run_id from latest.run as run)
