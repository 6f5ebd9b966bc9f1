-- The rows of results.findings that the latest run wrote.
from results.findings
where run_id in (select run.run_id from latest.run as run)
