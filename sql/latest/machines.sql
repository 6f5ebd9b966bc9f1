-- The rows of kpi.machines that the latest run wrote.
from kpi.machines
where run_id in (select run.run_id from latest.run as run)
