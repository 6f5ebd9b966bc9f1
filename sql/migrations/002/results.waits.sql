alter table results.waits add column queue_hours double;
alter table results.waits add column changeover_hours double;
alter table results.waits add column stop_hours double;

update results.waits set queue_hours = wait_hours;
