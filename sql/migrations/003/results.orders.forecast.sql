alter table results.orders add column on_time_chance double;
alter table results.orders add column likely_end timestamp;
alter table results.orders add column spare_working_hours double;
alter table results.orders add column risk varchar;
alter table results.orders add column risk_machine_id varchar;
alter table results.orders add column sales_date date;
