alter table derived.routings add column rate_line bigint;
alter table derived.routings add column rival_rate_line bigint;
