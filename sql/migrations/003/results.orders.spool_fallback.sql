alter table results.orders add column spool_sets bigint;
alter table results.orders add column spool_note varchar;
