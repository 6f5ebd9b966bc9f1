-- The latest run's findings by check: how many `findings` are listed, and how many `cases` they stand for.
--
-- findings: Its rows in `latest.findings`.
-- cases: The rows or orders that they stand for. A run of release 2.0.0 or before has one for each finding.
select
    run_id,
    severity,
    check_name,
    table_name,
    count(*) as findings,
    sum(1 + coalesce(more_cases, 0))::bigint as cases
from latest.findings
group by all
order by cases desc, check_name asc, table_name asc, severity asc
