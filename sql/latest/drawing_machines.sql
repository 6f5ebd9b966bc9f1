-- The rows of kpi.drawing_machines that the latest run wrote.
from kpi.drawing_machines
where run_id in (select run.run_id from latest.run as run)
