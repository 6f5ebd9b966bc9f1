-- The rows of kpi.capacity that the latest run wrote.
from kpi.capacity
where run_id in (select run.run_id from latest.run as run)
