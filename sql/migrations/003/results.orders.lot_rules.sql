alter table results.orders add column finished_tonne_days double;
alter table results.orders add column heaviest_spool_kg double;
