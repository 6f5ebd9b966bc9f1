-- The rows of kpi.scorecard that the latest run wrote.
from kpi.scorecard
where run_id in (select run.run_id from latest.run as run)
