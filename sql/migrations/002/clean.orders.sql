alter table clean.orders add column family varchar;
alter table clean.orders add column must_be_on_time boolean default false;
