alter table raw.machine_rates add column efficiency varchar;
alter table raw.machine_rates add column minutes_per_spool varchar;
