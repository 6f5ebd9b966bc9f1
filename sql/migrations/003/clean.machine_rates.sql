alter table clean.machine_rates add column efficiency double;
alter table clean.machine_rates add column minutes_per_spool double;
