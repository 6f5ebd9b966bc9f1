-- The rows of results.orders that the latest run wrote.
from results.orders
where run_id in (select run.run_id from latest.run as run)
