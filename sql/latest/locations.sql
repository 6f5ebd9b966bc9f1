-- The rows of kpi.locations that the latest run wrote.
from kpi.locations
where run_id in (select run.run_id from latest.run as run)
