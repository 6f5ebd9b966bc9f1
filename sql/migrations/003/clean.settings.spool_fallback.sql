alter table clean.settings add column spool_fallback boolean default false;
