alter table results.promises add column likely_date date;
alter table results.promises add column endangered_orders bigint;
