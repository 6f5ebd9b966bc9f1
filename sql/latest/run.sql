-- The latest run: the plan that finished last. Drafts, scenarios, tuning sweeps, failed and withdrawn runs never count.
select * -- noqa: AM04
from results.runs
where kind = 'plan'
order by finished_utc desc, run_id desc
limit 1
