alter table clean.settings add column exact_strands boolean default false;
alter table clean.settings add column max_lots bigint;
alter table clean.settings add column max_early_days double;
alter table clean.settings add column spool_fallback boolean default false;
