-- The rows of results.edits that the latest run wrote.
from results.edits
where run_id in (select run.run_id from latest.run as run)
