alter table derived.kept_operations add column fixed_start boolean default false;
