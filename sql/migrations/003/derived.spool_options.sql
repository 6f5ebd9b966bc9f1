alter table derived.spool_options add column spool_sets bigint;
