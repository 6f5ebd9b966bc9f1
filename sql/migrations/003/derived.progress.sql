alter table derived.progress add column done_kg double;
alter table derived.progress add column paused_since timestamp;
alter table derived.progress add column interrupted boolean default false;
alter table derived.progress add column changeover_end timestamp;
alter table derived.progress add column setter_wait_hours double;
