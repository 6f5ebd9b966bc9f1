alter table clean.set_aside_orders add column customer varchar;
alter table clean.set_aside_orders add column material varchar;
alter table clean.set_aside_orders add column order_kg double;
alter table clean.set_aside_orders add column due timestamp;
