alter table raw.files add column headers varchar;
alter table raw.files add column ignored_columns varchar;
