alter table raw.current_plan add column fixed_start varchar;
