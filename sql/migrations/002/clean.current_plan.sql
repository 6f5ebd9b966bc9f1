alter table clean.current_plan add column fixed_start boolean default false;
