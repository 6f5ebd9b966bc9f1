alter table results.operations add column setter_wait_hours double default 0;
