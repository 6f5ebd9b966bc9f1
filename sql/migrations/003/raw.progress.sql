alter table raw.progress add column final varchar;
