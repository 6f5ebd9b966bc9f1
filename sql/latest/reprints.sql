-- The rows of results.reprints that the latest run wrote.
from results.reprints
where run_id in (select run.run_id from latest.run as run)
