alter table results.orders add column due_date date;
alter table results.orders add column slack_hours double;
alter table results.orders add column must_be_on_time boolean;
alter table results.orders add column changed boolean;
alter table results.orders add column spool_count bigint;
alter table results.orders add column spool_kg double;
alter table results.orders add column wire_count bigint;
update results.orders set
    due_date = (due - interval 1 second)::date,
    slack_hours = epoch(due - "end") / 3600;
