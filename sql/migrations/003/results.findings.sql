alter table results.findings add column more_cases bigint;
