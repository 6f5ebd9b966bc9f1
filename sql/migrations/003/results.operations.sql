alter table results.operations add column forbidden_change varchar;
alter table results.operations add column paused boolean default false;
alter table results.operations add column setter_wait_hours double default 0;
