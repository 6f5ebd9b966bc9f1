alter table raw.orders add column fixed_lots varchar;
alter table raw.orders add column construction varchar;
alter table raw.orders add column quantity varchar;
alter table raw.orders add column spool_km varchar;
