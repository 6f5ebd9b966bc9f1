alter table raw.orders add column fixed_lots varchar;
