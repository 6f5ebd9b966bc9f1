alter table raw.orders add column family varchar;
alter table raw.orders add column must_be_on_time varchar;
