alter table clean.orders add column fixed_lots bigint;
