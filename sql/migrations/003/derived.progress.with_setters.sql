alter table derived.progress add column changeover_end timestamp;
alter table derived.progress add column setter_wait_hours double;
