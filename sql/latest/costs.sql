-- The rows of kpi.costs that the latest run wrote, for several plans. To add costs up, use `latest.final_costs`.
from kpi.costs
where run_id in (select run.run_id from latest.run as run)
