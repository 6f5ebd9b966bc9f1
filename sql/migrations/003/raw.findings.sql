alter table raw.findings add column more_cases bigint;
