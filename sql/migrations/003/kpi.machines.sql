alter table kpi.machines add column machine_group varchar;
